/**
 * Babylon's Inspector, with sections for curved meshes.
 * @module babylon-curved/inspector
 */
export { CreateCurvedInspectorService, type InspectorService } from "./curvedService.js";
export { type CurvedInspectorOptions, type CurvedInspectorToken, ShowCurvedInspector } from "./showCurvedInspector.js";
