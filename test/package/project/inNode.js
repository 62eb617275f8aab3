import * as babylon from "@babylonjs/core";
import * as curved from "babylon-curved";
import { readFileSync } from "node:fs";
import { use } from "./use.js";

const engine = new babylon.NullEngine();
console.log(JSON.stringify(await use(babylon, curved, engine, readFileSync("cube.vtu"))));
engine.dispose();
