export { describeApp } from "./openapi/document.ts";
export { type ServedDocument, servedDocuments } from "./openapi/served.ts";
export { findRouteMistakes, packageApps } from "./routes/apps.ts";
