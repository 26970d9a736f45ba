// npm runs this before it packs or links the package. For a global install from git it has not
// installed the development packages by then.

import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { buildCompiler } from "./commands.mjs";
import { ROOT } from "./layout.mjs";
import { ensureNodePackages } from "./prerequisites.mjs";

ensureNodePackages();
buildCompiler();
undoLinkToTemporaryClone();

/**
 * `npm install --global git+…` lets `--global` leak into the install that it runs inside its clone,
 * which links the clone in the package's place. The package would be unpacked through that link,
 * and deleted with the clone.
 */
function undoLinkToTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !basename(ROOT).startsWith("git-clone")) return;
  const installed = join(prefix, "lib", "node_modules", "nexacore");
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(ROOT)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
