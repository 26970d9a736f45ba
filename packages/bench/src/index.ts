export * from "./workload/index.ts";
