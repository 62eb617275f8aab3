export { type ControlSlider } from "./controlSlider.js";
export { type CurvedControl, GetCurvedControls } from "./curvedControls.js";
export { RegisterInspectableProperties } from "./inspectableProperties.js";
export { GetCurvedOptionsAsCode } from "./optionsAsCode.js";
export { StatisticToText } from "./statisticText.js";
