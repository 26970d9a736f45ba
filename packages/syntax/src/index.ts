export * from "./diagnostic.ts";
export type * from "./tree/index.ts";
