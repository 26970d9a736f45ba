// `npm run bench`: installs the peers, builds the compiler, and passes its arguments on.

import { join } from "node:path";
import { buildCompiler, run, tool } from "./commands.mjs";
import { ROOT } from "./layout.mjs";
import { ensureNodePackages, ensureSystemPackages } from "./prerequisites.mjs";

ensureNodePackages();
// A benchmark whose peer is missing fails by itself, and the others still run.
ensureSystemPackages("benchmarks");
buildCompiler();
const main = join(ROOT, "packages", "bench", "src", "main.ts");
process.exitCode = run([tool("tsx"), main, ...process.argv.slice(2)], {
  cwd: process.env.INIT_CWD,
});
