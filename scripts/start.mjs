// `npm start`: sets the checkout up, then runs an example, or the command given after `--`.

import { join } from "node:path";
import { buildCompiler, run } from "./commands.mjs";
import { LAUNCHER, ROOT } from "./layout.mjs";
import { ensureNodePackages, ensureSystemPackages } from "./prerequisites.mjs";

ensureNodePackages();
// A program needs only some of the packages, and the compiler names any that it misses.
ensureSystemPackages();
buildCompiler();

const typed = process.argv.slice(2);
const words = typed.length > 0 ? typed : ["run", join(ROOT, "examples", "hello")];
const status = run([process.execPath, LAUNCHER, ...words], { cwd: process.env.INIT_CWD ?? ROOT });
if (status === 0 && typed.length === 0) {
  console.error("\nThat was examples/hello. `npm link` puts the `nexacore` command on your PATH.");
}
process.exitCode = status;
