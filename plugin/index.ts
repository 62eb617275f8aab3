/**
 * Everything in `babylon-curved/pure`, registered with Babylon on import.
 * @module babylon-curved
 */
import { RegisterCurved } from "./babylon/registerCurved.js";

export * from "./pure.js";

RegisterCurved();
