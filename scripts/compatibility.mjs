// `npm run compatibility`: prints the public surface, or with `pin` records a release.

import { join } from "node:path";
import { buildCompiler, run, tool } from "./commands.mjs";
import { ROOT } from "./layout.mjs";
import { ensureNodePackages, ensureSystemPackages } from "./prerequisites.mjs";

ensureNodePackages();
ensureSystemPackages("tests");
buildCompiler();
const main = join(ROOT, "packages", "compatibility", "src", "main.ts");
process.exitCode = run([tool("tsx"), main, ...process.argv.slice(2)], {
  cwd: process.env.INIT_CWD,
});
