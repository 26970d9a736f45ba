// `npm run fuzz` and `npm run soak`: installs what they need, and passes the arguments on.

import { join } from "node:path";
import { run, tool } from "./commands.mjs";
import { ROOT } from "./layout.mjs";
import { ensureNodePackages, ensureSystemPackages } from "./prerequisites.mjs";

const [job, ...words] = process.argv.slice(2);
ensureNodePackages();
ensureSystemPackages("tests");
const main = join(ROOT, "packages", "stress", "src", job, "main.ts");
process.exitCode = run([tool("tsx"), main, ...words], { cwd: process.env.INIT_CWD });
