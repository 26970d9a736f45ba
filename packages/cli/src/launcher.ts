// The `nexacore` executable. It loads the bundle's chunks through V8's code cache, which Node 20
// does not do by itself: parsing the compiler afresh would take longer than a warm build.

import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

/** The bundler names the first chunk here. Every chunk's name holds a hash of its content. */
declare const NEXACORE_MAIN_CHUNK: string;

interface Chunk {
  readonly script: Script;
  readonly module: { exports: unknown };
  /** Zero when no usable code was found. */
  readonly cachedBytes: number;
}

const CHECKSUM_BYTES = 20;
const CACHE_LIFETIME_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

const staysAlive = process.argv.some((word) => ["lsp", "repl", "--watch"].includes(word));
const chunks = new Map<string, Chunk>();
// The same as `userCacheFolder`, which cannot be loaded before the cache is found.
const { NEXACORE_CACHE_DIR, XDG_CACHE_HOME } = process.env;
const cacheFolder = resolve(
  NEXACORE_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "nexacore"),
  // V8 refuses code that was compiled under other flags.
  `node-${process.versions.node}-${process.arch}${staysAlive ? "-lasting" : ""}`,
);

tuneEngine();
process.on("exit", saveCompiledCode);
// Left to itself, Node would first free its heap, page by page.
process.on("beforeExit", () => process.exit());
load(NEXACORE_MAIN_CHUNK);

/** V8 is tuned for programs that run for hours. Flags differ between versions: these are Node 20's. */
function tuneEngine(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  // Node's own modules come precompiled for the default flags alone, so they load first.
  for (const name of ["child_process", "cluster", "timers/promises", "worker_threads"])
    require(`node:${name}`);
  // A compile ends before deep inlining pays for itself.
  setFlagsFromString("--max-inlined-bytecode-size=60");
  setFlagsFromString("--no-turbo-inline-array-builtins");
  // Each guess about which objects live long throws optimised code away.
  setFlagsFromString("--no-allocation-site-pretenuring");
  setFlagsFromString("--semi-space-growth-factor=4");
  // Until something is edited, nearly all that grows old stays alive, and a search finds no garbage.
  if (!staysAlive) setFlagsFromString("--heap-growing-percent=900");
}

function load(name: string): unknown {
  if (!name.startsWith("./")) return require(name);
  const known = chunks.get(name);
  if (known) return known.module.exports;
  const filename = join(__dirname, name);
  const cachedData = readCompiledCode(name);
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
  const cachedBytes = script.cachedDataRejected ? 0 : (cachedData?.length ?? 0);
  const module = { exports: {} };
  chunks.set(name, { script, module, cachedBytes });
  const importMeta = { dirname: __dirname, filename, url: pathToFileURL(filename).href };
  script.runInThisContext()(module, load, importMeta);
  return module.exports;
}

/** V8 does not notice damaged code, and would crash on it. */
function readCompiledCode(name: string): Buffer | undefined {
  try {
    const bytes = readFileSync(join(cacheFolder, name));
    const code = bytes.subarray(CHECKSUM_BYTES);
    return checksumOf(code).equals(bytes.subarray(0, CHECKSUM_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function saveCompiledCode(): void {
  try {
    const isNewKind = recordKindOfRun();
    for (const [name, { script, cachedBytes }] of chunks) {
      if (cachedBytes > 0 && !isNewKind) continue;
      const code = script.createCachedData();
      if (code.length < cachedBytes * 1.01) continue;
      const temporary = join(cacheFolder, `${process.pid}.tmp`);
      writeFileSync(temporary, Buffer.concat([checksumOf(code), code]));
      renameSync(temporary, join(cacheFolder, name));
    }
    if (chunks.get(NEXACORE_MAIN_CHUNK)?.cachedBytes === 0) removeOldCode();
  } catch {
    // Without a writable cache the compiler only starts more slowly.
  }
}

/**
 * V8 compiles lazily, so a run may have compiled functions that the cache lacks, but finding out is
 * slow. Runs of one command that take about as long, such as builds after an edit, need the same
 * functions, so only the first of them looks. Tells whether this is that one.
 */
function recordKindOfRun(): boolean {
  const magnitude = Math.round(Math.log2(process.cpuUsage().user));
  const kind = checksumOf(`${NEXACORE_MAIN_CHUNK} ${process.argv[2]} ${magnitude}`);
  const marker = join(cacheFolder, `${kind.toString("hex")}.seen`);
  if (existsSync(marker)) return false;
  mkdirSync(cacheFolder, { recursive: true });
  writeFileSync(marker, "");
  return true;
}

function removeOldCode(): void {
  for (const name of readdirSync(cacheFolder)) {
    const path = join(cacheFolder, name);
    if (Date.now() - statSync(path).mtimeMs > CACHE_LIFETIME_MILLISECONDS) rmSync(path);
  }
}

function checksumOf(content: Buffer | string): Buffer {
  return createHash("sha1").update(content).digest();
}
