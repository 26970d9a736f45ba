import type { Command } from "commander";

/** In the order of `--help`. Each file exports `command`, and is loaded only when it is needed. */
export const COMMANDS: Readonly<Record<string, () => Promise<{ command: Command }>>> = {
  new: () => import("./new.ts"),
  run: () => import("./run.ts"),
  build: () => import("./build.ts"),
  check: () => import("./check.ts"),
  test: () => import("./test.ts"),
  fmt: () => import("./fmt.ts"),
  add: () => import("./add.ts"),
  remove: () => import("./remove.ts"),
  update: () => import("./update.ts"),
  doc: () => import("./doc.ts"),
  audit: () => import("./audit.ts"),
  repl: () => import("./repl.ts"),
  openapi: () => import("./openapi.ts"),
  debug: () => import("./debug.ts"),
  symbolize: () => import("./symbolize.ts"),
  migrate: () => import("./migrate.ts"),
  clean: () => import("./clean.ts"),
  lsp: () => import("./lsp.ts"),
  explain: () => import("./explain.ts"),
  doctor: () => import("./doctor.ts"),
  completions: () => import("./completions.ts"),
};
