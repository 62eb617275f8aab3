/**
 * A legend and a probe read-out, on `@babylonjs/gui`.
 * @module babylon-curved/gui
 */
export { CurvedLegend, type LegendOptions } from "./legend.js";
export { CurvedProbeReadout, type ProbeReadoutOptions } from "./probeReadout.js";
