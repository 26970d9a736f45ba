export * from "./certificates.ts";
export * from "./commands.ts";
export * from "./ports.ts";
export * from "./processes.ts";
export * from "./projects.ts";
export * from "./repositories.ts";
export * from "./repository-files.ts";
