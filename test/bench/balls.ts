import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readCellMesh } from "../../plugin/core/index.js";
import { hasPythonModule, PYTHON } from "../support/needs.js";
import { benchFolder } from "./harness.js";

/** Unit balls of tetrahedra, with the node field "f". The large one has ten times the cells of the first: a million. */
export const BALLS = {
  "order 2": { order: 2, size: 0.053 },
  "order 4": { order: 4, size: 0.115 },
  "order 2, large": { order: 2, size: 0.0246 },
};

export type BallName = keyof typeof BALLS;

/** What "f" holds at the nodes. */
export const ballField = (x: number, y: number, z: number) => Math.sin(3 * x) * Math.cos(2 * y) + z * z;

/** Says so if the balls cannot be made. */
export function canMakeBalls() {
  const can = hasPythonModule("gmsh") && hasPythonModule("vtkmodules");
  if (!can) console.log("Skipped: the balls need Debian's python3-gmsh and python3-vtk9.");
  return can;
}

/** The paths of a ball's files, which are made on first use: raw `.vtu`, zlib and base64 `.vtu`, and binary `.msh`. */
export function ballFiles(name: BallName) {
  const { order, size } = BALLS[name];
  const stem = join(benchFolder(), `ball-${order}-${size}`);
  if (!existsSync(`${stem}.done`)) {
    execFileSync(PYTHON, ["-B", "test/bench/makeBall.py", stem, `${order}`, `${size}`], { stdio: "inherit" });
    writeFileSync(`${stem}.done`, "");
  }
  return { raw: `${stem}.vtu`, zlib: `${stem}-zlib.vtu`, msh: `${stem}.msh` };
}

export const readBall = (name: BallName) => readCellMesh(readFileSync(ballFiles(name).raw));
