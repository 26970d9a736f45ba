// `npm start`: sets the checkout up, then shows an example, or runs the command given after `--`.

import { buildCompiler, run } from "./commands.mjs";
import { LAUNCHER, ROOT } from "./layout.mjs";
import { ensureNodePackages, ensureSystemPackages } from "./prerequisites.mjs";
import { tourOrdersApi } from "./tour.mjs";

ensureNodePackages();
// A program needs only some of the packages, and the compiler names any that it misses.
ensureSystemPackages();
buildCompiler();

const typed = process.argv.slice(2);
process.exitCode =
  typed.length > 0
    ? run([process.execPath, LAUNCHER, ...typed], { cwd: process.env.INIT_CWD ?? ROOT })
    : await tourOrdersApi();
