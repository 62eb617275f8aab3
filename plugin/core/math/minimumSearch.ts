import { bisect, type Piece, wholePiece } from "./bernsteinBisection.js";
import type { Net } from "./net.js";

/** A function of a net's components, with a bound that its control points give. */
export interface Objective {
  /** The value at a control point. At a corner of the domain it is the function's own. */
  valueAt(net: Net, index: number): number;
  /** No value on the net's domain is lower. */
  lowerBound(net: Net): number;
}

/** One component, or with `sign` -1 its negative. */
export function componentObjective(component: number, sign: number): Objective {
  return {
    valueAt: (net, index) => sign * net.controlPoint(index, component),
    lowerBound(net) {
      let least = Infinity;
      for (let n = 0; n < net.space.size; n++) least = Math.min(least, sign * net.controlPoint(n, component));
      return least;
    },
  };
}

interface Candidate {
  bound: number;
  owner: number;
  /** Not set until the owner's net is first cut. */
  piece?: Piece;
}

/** Branch and bound: the least value of a function over many nets. The piece with the lowest bound is always cut next. */
export class MinimumSearch {
  /** The least value that the function is known to take. */
  public attained = Infinity;
  /** A binary heap, lowest bound first. */
  private readonly heap: Candidate[] = [];

  /** @param load gives an owner's net again; the search may change it */
  public constructor(
    private readonly objective: Objective,
    private readonly load: (owner: number) => Net,
  ) {}

  /** The function takes no lower value. */
  public get bound(): number {
    return Math.min(this.attained, this.heap[0]?.bound ?? Infinity);
  }

  /** A net with a value that is not finite counts only with its finite corners. */
  public add(owner: number, net: Net, piece?: Piece): void {
    const { objective } = this;
    const { cornerIndices, size } = net.space;
    for (let corner = 0; corner < cornerIndices.length; corner++) {
      const value = objective.valueAt(net, cornerIndices[corner]);
      if (value < this.attained && value > -Infinity) this.attained = value;
    }
    if (size === 1) return;
    const bound = objective.lowerBound(net);
    if (bound < this.attained && bound > -Infinity) this.push({ bound, owner, piece });
  }

  /** Cuts pieces until `done` says so, the bound is attained, or there have been `budget` cuts. */
  public refine(done: (search: MinimumSearch) => boolean, budget: number): this {
    for (let cuts = 0; cuts < budget && this.bound < this.attained && !done(this); cuts++) {
      const { owner, piece } = this.pop();
      const net = this.load(owner);
      const { coefficients, start, space, width } = net;
      for (const half of bisect(space, width, piece ?? wholePiece(space, net.view()))) {
        net.coefficients = half.coefficients;
        net.start = 0;
        this.add(owner, net, half);
      }
      net.coefficients = coefficients;
      net.start = start;
    }
    return this;
  }

  private push(candidate: Candidate): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1].bound > candidate.bound; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = candidate;
  }

  private pop(): Candidate {
    const { heap } = this;
    const [top, last] = [heap[0], heap.pop()!];
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].bound < heap[child].bound) child++;
      if (heap[child].bound >= last.bound) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    return top;
  }
}
