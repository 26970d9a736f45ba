import type { ActionProvider } from "./action.ts";

/** The fixes that the compiler itself suggests, so the editor and `check` offer the same ones. */
export const applyFixes: ActionProvider = (_, { diagnostics }) =>
  diagnostics.flatMap((answers) => answers.fixes.map((fix) => ({ ...fix, answers })));
