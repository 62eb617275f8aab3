// The twins of the smooth steps in ../../../subdivision/catmullClark.ts and loop.ts, which give the rules.
// Arguments are byte addresses and counts. A point is three doubles: x and y go in one vector, and z beside it.

@inline
function pointAt(points: usize, indices: usize, i: i32): usize {
  return points + 24 * load<u32>(indices + (i << 2));
}

@inline
function addTo(point: usize, xy: v128, z: f64): void {
  v128.store(point, f64x2.add(v128.load(point), xy));
  store<f64>(point, load<f64>(point, 16) + z, 16);
}

// v' = own v + weight sum, with the two numbers listed for each valence.
function weighVertices(source: usize, target: usize, valences: usize, weights: usize, vertexCount: i32): void {
  for (let v = 0; v < vertexCount; v++, source += 24, target += 24) {
    const pair = weights + (load<u32>(valences + (v << 2)) << 4);
    const own = f64x2.mul(v128.load64_splat(pair), v128.load(source));
    v128.store(target, f64x2.add(own, f64x2.mul(v128.load64_splat(pair, 8), v128.load(target))));
    store<f64>(target, load<f64>(pair) * load<f64>(source, 16) + load<f64>(pair, 8) * load<f64>(target, 16), 16);
  }
}

@inline
function addHalfEdge(vertex: usize, edge: usize, xy: v128, z: f64): void {
  addTo(vertex, xy, z);
  addTo(edge, f64x2.mul(xy, f64x2.splat(0.25)), 0.25 * z);
}

export function catmullClark(
  source: usize, target: usize, faceOffsets: usize, faceVertices: usize, edge: usize, valences: usize, weights: usize,
  vertexCount: i32, edgeCount: i32, faceCount: i32,
): void {
  const edgePoints = target + 24 * vertexCount;
  let facePoint = edgePoints + 24 * edgeCount;
  memory.fill(target, 0, facePoint - target);
  for (let f = 0; f < faceCount; f++, facePoint += 24) {
    const start = load<i32>(faceOffsets + (f << 2));
    const end = load<i32>(faceOffsets + (f << 2), 4);
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    if (end - start == 4) {
      const corners = faceVertices + (start << 2);
      const edges = edge + (start << 2);
      const a = pointAt(0, corners, 0), b = pointAt(0, corners, 1), c = pointAt(0, corners, 2), d = pointAt(0, corners, 3);
      const aXY = v128.load(source + a), bXY = v128.load(source + b), cXY = v128.load(source + c), dXY = v128.load(source + d);
      const aZ = load<f64>(source + a, 16), bZ = load<f64>(source + b, 16), cZ = load<f64>(source + c, 16), dZ = load<f64>(source + d, 16);
      xy = f64x2.mul(f64x2.add(f64x2.add(f64x2.add(aXY, bXY), cXY), dXY), f64x2.splat(0.25));
      z = 0.25 * (aZ + bZ + cZ + dZ);
      addHalfEdge(target + a, pointAt(edgePoints, edges, 0), f64x2.add(xy, bXY), z + bZ);
      addHalfEdge(target + b, pointAt(edgePoints, edges, 1), f64x2.add(xy, cXY), z + cZ);
      addHalfEdge(target + c, pointAt(edgePoints, edges, 2), f64x2.add(xy, dXY), z + dZ);
      addHalfEdge(target + d, pointAt(edgePoints, edges, 3), f64x2.add(xy, aXY), z + aZ);
    } else {
      for (let h = start; h < end; h++) {
        const corner = pointAt(source, faceVertices, h);
        xy = f64x2.add(xy, v128.load(corner));
        z += load<f64>(corner, 16);
      }
      const share = 1 / <f64>(end - start);
      xy = f64x2.mul(xy, f64x2.splat(share));
      z *= share;
      for (let h = end - 1, next = start; h >= start; next = h--) {
        const head = pointAt(source, faceVertices, next);
        const sum = f64x2.add(xy, v128.load(head));
        addHalfEdge(pointAt(target, faceVertices, h), pointAt(edgePoints, edge, h), sum, z + load<f64>(head, 16));
      }
    }
    v128.store(facePoint, xy);
    store<f64>(facePoint, z, 16);
  }
  weighVertices(source, target, valences, weights, vertexCount);
}

@inline
function addToEdge(edge: usize, endXY: v128, endZ: f64, oppositeXY: v128, oppositeZ: f64): void {
  const sum = f64x2.add(f64x2.mul(f64x2.splat(3), endXY), oppositeXY);
  addTo(edge, f64x2.mul(sum, f64x2.splat(0.125)), 0.125 * (3 * endZ + oppositeZ));
}

export function loop(
  source: usize, target: usize, faceOffsets: usize, faceVertices: usize, edge: usize, valences: usize, weights: usize,
  vertexCount: i32, edgeCount: i32, faceCount: i32,
): void {
  const edgePoints = target + 24 * vertexCount;
  memory.fill(target, 0, 24 * (vertexCount + edgeCount));
  for (let f = 0; f < faceCount; f++, faceVertices += 12, edge += 12) {
    const a = pointAt(0, faceVertices, 0), b = pointAt(0, faceVertices, 1), c = pointAt(0, faceVertices, 2);
    const aXY = v128.load(source + a), bXY = v128.load(source + b), cXY = v128.load(source + c);
    const aZ = load<f64>(source + a, 16), bZ = load<f64>(source + b, 16), cZ = load<f64>(source + c, 16);
    addTo(target + a, bXY, bZ);
    addTo(target + b, cXY, cZ);
    addTo(target + c, aXY, aZ);
    addToEdge(pointAt(edgePoints, edge, 0), aXY, aZ, cXY, cZ);
    addToEdge(pointAt(edgePoints, edge, 1), bXY, bZ, aXY, aZ);
    addToEdge(pointAt(edgePoints, edge, 2), cXY, cZ, bXY, bZ);
  }
  weighVertices(source, target, valences, weights, vertexCount);
}
