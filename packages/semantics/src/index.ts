export type * as hir from "./hir/hir.ts";
export * from "./ids.ts";
export * from "./inputs.ts";
export type * from "./items/signature.ts";
export * from "./known.ts";
export * from "./types/type.ts";
