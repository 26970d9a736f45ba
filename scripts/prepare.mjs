// npm runs this before it packs or links the package. For a global install from git it has not
// installed the development packages by then.

import { buildCompiler } from "./commands.mjs";
import { ensureNodePackages } from "./prerequisites.mjs";

ensureNodePackages();
buildCompiler();
