export { COLOR_MAP_NAMES, type ColorMapName, type Rgb } from "./colorMaps.js";
export { ColorScale, type ColorScaleOptions } from "./colorScale.js";
export { MAX_SHADER_ORDER } from "./patchRecords.js";
export type { CellPick } from "./pickCell.js";
export type { ViewOptions } from "./viewOptions.js";
