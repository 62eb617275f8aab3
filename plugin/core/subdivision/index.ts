export type { CageOptions } from "./cage.js";
export { doubleAndAverage } from "./doubling.js";
export { type LocalButterflyOptions, type LocalRefinement, subdivideLocally } from "./localButterfly.js";
export type { SubdivisionOptions } from "./plan.js";
export type { SchemeOptions, SubdivisionScheme } from "./schemes.js";
export { evaluateLimit, type LimitPoints, subdivide, type SubdivideOptions, Subdivider } from "./subdivide.js";
export { SubdivisionSurface } from "./subdivisionSurface.js";
