/** What the `[c]` tables of a project's packages add to a link. */

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Package, Project } from "@nexacore/project";
import { type PackageWithC, packagesWithC } from "@nexacore/project";
import type { SourceFiles } from "@nexacore/system";
import {
  COMPILER_BUILD,
  canonicalPath,
  fileStamp,
  finishAll,
  hashOf,
  keyOf,
  ObjectStore,
  pathInside,
  readIfPresent,
  readRecord,
  removeTree,
  statIfPresent,
  ToolError,
  writeRecord,
} from "@nexacore/system";
import type { BuildContext } from "../context.ts";
import { askPkgConfig, type LibraryFlags } from "../toolchain/pkg-config.ts";
import { NEUTRAL_PATHS, toolFailure, tryTool } from "../toolchain/tool-runner.ts";
import { compileFault } from "./faults.ts";

export interface PackageC {
  readonly objects: readonly string[];
  readonly libraryFlags: readonly string[];
}

export const NO_PACKAGE_C: PackageC = { objects: [], libraryFlags: [] };

interface CFile {
  readonly owner: Package;
  readonly source: string;
  readonly flags: readonly string[];
  /** A hash of the compiler, package, path and flags: all but the contents of the files. */
  readonly setupKey: string;
}

/** The files that the compiler read, each with its fingerprint. */
interface Compilation {
  readonly objectKey: string;
  readonly inputs: readonly (readonly [path: string, fingerprint: string | null])[];
}

interface CompileContext {
  readonly context: BuildContext;
  readonly files: SourceFiles;
  readonly store: ObjectStore;
}

export async function requirePkgConfig({
  owner,
  table,
}: PackageWithC): Promise<Map<string, LibraryFlags>> {
  const found = new Map<string, LibraryFlags>();
  for (const pkgConfig of table["pkg-config"]) {
    const flags = await askPkgConfig(pkgConfig);
    if (!flags) {
      const message = `the package \`${owner.name}\` needs the C library ${pkgConfig}, which pkg-config does not know`;
      throw new ToolError("E0921", message, [
        "install its development files, or set PKG_CONFIG_PATH",
      ]);
    }
    found.set(pkgConfig, flags);
  }
  return found;
}

/** An object is named after its bytes. Call this under the lock of `folder`'s parent. */
export async function buildPackageC(
  context: BuildContext,
  { project, files }: { readonly project: Project; readonly files: SourceFiles },
  folder: string,
): Promise<PackageC> {
  const packages = packagesWithC(project);
  if (packages.length === 0) return NO_PACKAGE_C;
  const sources: CFile[] = [];
  const libraryFlags: string[] = [];
  for (const each of packages) {
    const libraries = [...(await requirePkgConfig(each)).values()];
    sources.push(...sourcesOf(context, each, libraries));
    libraryFlags.push(...each.table.libraries.map((name) => `-l${name}`));
    libraryFlags.push(...libraries.flatMap((library) => library.link));
  }

  const recordFile = join(folder, "compilations");
  const store = new ObjectStore(join(folder, "objects"));
  const compiling = { context, files, store };
  const earlier = readRecord<Record<string, Compilation>>(recordFile, COMPILER_BUILD) ?? {};
  const jobs = sources.map(async (file) => {
    const known = earlier[file.setupKey];
    const isFresh = known && isUpToDate(compiling, file, known);
    return [file.setupKey, isFresh ? known : await compile(compiling, file)] as const;
  });
  await finishAll(jobs);
  const compilations = await Promise.all(jobs);
  if (compilations.some(([key, compilation]) => earlier[key] !== compilation)) {
    writeRecord(recordFile, COMPILER_BUILD, Object.fromEntries(compilations));
  }
  const keys = compilations.map(([, { objectKey }]) => objectKey);
  store.keepOnly(new Set(keys));
  return { objects: keys.map((key) => join(store.folder, store.nameOf(key))), libraryFlags };
}

function sourcesOf(
  { profile, toolchain }: BuildContext,
  { owner, table }: PackageWithC,
  libraries: readonly LibraryFlags[],
): CFile[] {
  const flags = [
    // Under LTO, the C types of an `extern fn` and of its definition would have to match exactly.
    ...profile.programFlags.filter((flag) => flag !== "-flto"),
    "-Werror=implicit-function-declaration",
    ...table.include.map((folder) => `-I./${folder}`),
    ...libraries.flatMap((library) => library.compile),
    ...table.flags,
  ];
  return [...new Set(table.sources.map((source) => join(source)))].map((source) => {
    const setupKey = keyOf(toolchain.system.identity, owner.name, source, flags);
    return { owner, source, flags, setupKey };
  });
}

function isUpToDate(
  { files, store }: CompileContext,
  { owner }: CFile,
  known: Compilation,
): boolean {
  const isSame = known.inputs.every(([path, then]) => fingerprint(files, owner, path) === then);
  return isSame && store.has(known.objectKey);
}

/**
 * A system header is known by its stamp, and a package's file by its hash. Reading the file through
 * `files` also makes `--watch` follow it.
 */
function fingerprint(files: SourceFiles, owner: Package, path: string): string | null {
  if (path.startsWith("/")) return fileStamp(path);
  return files.read(resolve(owner.folder, path))?.hash ?? null;
}

async function compile(
  { context, files, store }: CompileContext,
  file: CFile,
): Promise<Compilation> {
  const { owner, source, flags } = file;
  const shown = owner.displayPrefix + source;
  requireSource(files, owner, source);
  context.progress(`Compiling ${shown}`);
  const { command } = context.toolchain.system;
  const scratch = store.createScratchFolder();
  const [object, rule] = [join(scratch, "source.o"), join(scratch, "source.d")];
  const words = [
    ...flags,
    ...NEUTRAL_PATHS,
    "-MD",
    "-MT",
    "o",
    "-MF",
    rule,
    "-c",
    source,
    "-o",
    object,
  ];
  try {
    const started = Date.now();
    const outcome = await tryTool(command, words, owner.folder);
    const included = prerequisitesIn(readIfPresent(rule)?.toString() ?? "");
    if (outcome.status !== 0) {
      const fault = compileFault(owner, source, outcome.output);
      // `--watch` must follow every header, since the fix may be in any. After a fatal error the
      // compiler writes no `.d` file, so the files that the errors name are followed too.
      for (const path of [...included, ...(fault?.paths ?? [])]) fingerprint(files, owner, path);
      throw fault?.error ?? toolFailure(`compile ${shown}`, command, words, outcome);
    }
    const inputs = included.map((path) => {
      // If a file was saved during the compilation, either version may have been compiled.
      const wasSaved = (statIfPresent(resolve(owner.folder, path))?.ctimeMs ?? 0) > started;
      const now = fingerprint(files, owner, path);
      return [path, wasSaved ? null : now] as const;
    });
    const objectKey = hashOf(readFileSync(object));
    store.add(objectKey, object);
    return { objectKey, inputs };
  } finally {
    removeTree(scratch);
  }
}

function requireSource(files: SourceFiles, owner: Package, source: string): void {
  const path = join(owner.folder, source);
  const isInside = pathInside(canonicalPath(owner.folder), canonicalPath(path)) !== null;
  if (isInside && files.read(path)) return;
  const lack = isInside ? "does not exist" : "is a link that leads out of its package";
  throw new ToolError("E0960", `the C source \`${owner.displayPrefix}${source}\` ${lack}`, [
    `it is among the \`sources\` of ${owner.displayPrefix}nexa.toml`,
  ]);
}

/** The files that a `.d` file lists, such as `o: a.c a.h`, with the escapes of `make` undone. */
function prerequisitesIn(rule: string): string[] {
  const words = rule.replaceAll("\\\n", " ").match(/(?:\\ |[^ \n])+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])|\$(\$)/g, "$1$2"));
}
