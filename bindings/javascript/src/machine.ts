export { checkText, WasmInstance as Machine } from "./instance.js";
