export { renderJson } from "./json.ts";
export { renderReport } from "./report.ts";
