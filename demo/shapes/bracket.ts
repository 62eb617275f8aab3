import { createArc, createPolyline, type Profile, type Vec3 } from "babylon-curved";

/** The outline of a link with a large eye and a small one, and three holes. It lies in the plane y = 0. */
export function bracketProfile(): Profile {
  const normal: Vec3 = [0, -1, 0];
  const [large, small, length] = [1.5, 0.9, 4.2];
  const angle = Math.acos((large - small) / length);
  const touch = (x: number, radius: number, side: number): Vec3 => [
    x + radius * Math.cos(angle),
    0,
    side * radius * Math.sin(angle),
  ];
  const hole = (x: number, radius: number) => createArc({ radius, centre: [x, 0, 0], normal });
  return [
    [
      createArc({ radius: large, normal, angles: [angle, 2 * Math.PI - angle] }),
      createPolyline([touch(0, large, -1), touch(length, small, -1)]),
      createArc({ radius: small, centre: [length, 0, 0], normal, angles: [-angle, angle] }),
      createPolyline([touch(length, small, 1), touch(0, large, 1)]),
    ],
    hole(0, 0.9),
    hole(2.35, 0.55),
    hole(length, 0.45),
  ];
}
