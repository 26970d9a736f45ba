// Bundles the compiler into dist/: one launcher, and chunks that it loads as a command needs them.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, transform } from "esbuild";
import { DIST, LAUNCHER, ROOT } from "./layout.mjs";

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20",
  write: false,
  logLevel: "warning",
};

try {
  const programs = await bundlePrograms();
  const { chunks, mainChunk } = await bundleChunks(programs);
  const launcher = await bundleLauncher(mainChunk);
  mkdirSync(DIST, { recursive: true });
  for (const [name, code] of chunks) writeAtomically(join(DIST, name), code, 0o644);
  for (const [name, code] of programs) writeAtomically(join(DIST, name), code, 0o644);
  writeAtomically(LAUNCHER, launcher, 0o755);
  for (const name of readdirSync(DIST)) {
    if (name.endsWith(".js") && !chunks.has(name)) rmSync(join(DIST, name), { force: true });
  }
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exit(1);
}

/** esbuild splits only ES modules, and V8's code cache takes only scripts, so there are two steps. */
async function bundleChunks(programs) {
  const options = {
    ...COMMON,
    entryPoints: ["packages/cli/src/main.ts"],
    outdir: DIST,
    format: "esm",
    splitting: true,
    entryNames: "[name]-[hash]",
    mainFields: ["module", "main"],
  };
  const draft = await build(options);
  const hash = createHash("sha256");
  for (const file of draft.outputFiles) hash.update(file.contents);
  for (const code of programs.values()) hash.update(code);
  // The chunks' names must cover the build's identity too, since they key the code cache.
  const define = { NEXACORE_BUILD: JSON.stringify(hash.digest("hex").slice(0, 32)) };
  const { outputFiles } = await build({ ...options, define });
  const chunks = new Map(await Promise.all(outputFiles.map(asScript)));
  return { chunks, mainChunk: [...chunks.keys()].find((name) => name.startsWith("main-")) };
}

async function asScript({ path, text }) {
  const { code } = await transform(withPlainBindings(text), {
    format: "cjs",
    target: COMMON.target,
    // The launcher calls this function.
    banner: '(function (module, require, importMeta) {"use strict";',
    footer: "})",
    // Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { "dynamic-import": false },
    define: { "import.meta": "importMeta" },
  });
  // One character beyond ASCII, in a regular expression, would double a chunk's size in memory.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return [basename(path), code.replace(/[\u0080-\uffff]/g, escaped)];
}

/**
 * esbuild would keep the bindings between chunks live, which costs two getters on every use. No
 * module assigns to what it exports, so they can be copied once.
 */
function withPlainBindings(text) {
  const imports = /^import \{([^}]*)\} from ("\.\/[^"]+");$/gm;
  const exports = /^export \{([^}]*)\};$/m;
  return text
    .replace(
      imports,
      (_, names, chunk) => `var {${names.replaceAll(" as ", ": ")}} = require(${chunk});`,
    )
    .replace(
      exports,
      (_, names) => `module.exports = {${names.replace(/(\S+) as ([^\s,]+)/g, "$2: $1")}};\n`,
    );
}

async function bundleLauncher(mainChunk) {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["packages/cli/src/launcher.ts"],
    format: "cjs",
    banner: { js: "#!/usr/bin/env node" },
    define: { NEXACORE_MAIN_CHUNK: JSON.stringify(`./${mainChunk}`) },
  });
  return outputFiles[0].text;
}

/** What runs PGlite, on a thread or in a process of its own. */
async function bundlePrograms() {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: {
      "pglite-worker": "packages/database/src/embedded/worker.ts",
      "sql-oracle": "packages/database/src/oracles/oracle-process.ts",
    },
    outdir: DIST,
    outExtension: { ".js": ".cjs" },
    format: "cjs",
    define: { "import.meta.dirname": "__dirname" },
  });
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}

function writeAtomically(path, content, mode) {
  const temporary = `${path}.${process.pid}`;
  writeFileSync(temporary, content, { mode });
  renameSync(temporary, path);
}
