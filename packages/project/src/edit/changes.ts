/** What `add`, `remove` and `update` do. Each gives the problems that it met. */

import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { importName } from "@nexacore/semantics";
import {
  inDocument,
  type Report,
  rewriteFile,
  SourceFiles,
  UsageError,
  withLock,
} from "@nexacore/system";
import { projectCacheFolder } from "../folders.ts";
import { isRelativeUrl } from "../manifest/git-url.ts";
import { MANIFEST_FILE } from "../manifest/manifest.ts";
import {
  dependencyTable,
  FIRST_PARTY_LIBRARIES,
  packageName,
  shippedSeries,
} from "../manifest/schema.ts";
import { ManifestCache } from "../manifest-cache.ts";
import type { DependencyPolicy } from "../policy.ts";
import { type ResolveContext, resolvePackages, saveLockfile } from "../resolution/resolve.ts";
import {
  dependencyKey,
  dependencyNames,
  type EntryValue,
  withDependency,
  withoutDependency,
} from "./manifest-text.ts";

/** The keys of a dependency's table. Paths start from the current folder. */
export interface Addition {
  readonly path?: string | undefined;
  readonly git?: string | undefined;
  readonly tag?: string | undefined;
  readonly rev?: string | undefined;
  readonly version?: string | undefined;
  readonly allow?: readonly string[] | undefined;
}

type Problems = Promise<readonly Report[]>;

/** Nothing is written unless the whole project resolves with the new entry. */
export function addDependency(
  folder: string,
  policy: DependencyPolicy,
  name: string,
  addition: Addition,
): Problems {
  const value = entryFor(folder, name, addition);
  return editPackage(folder, policy, async (context, text) => {
    const edited = withDependency(text, name, value);
    context.files.setOverlay(join(folder, MANIFEST_FILE), edited);
    const resolution = await resolvePackages(context, (pin) => pin.name === importName(name));
    if (resolution.problems.length > 0) return resolution.problems;
    saveManifest(folder, edited);
    saveLockfile(context, resolution);
    policy.announce(dependencyKey(text, name) ? "Changed" : "Added", `${name} in ${MANIFEST_FILE}`);
    return [];
  });
}

/** It goes ahead even if other entries are broken, or two broken ones could never be removed. */
export function removeDependency(folder: string, policy: DependencyPolicy, name: string): Problems {
  return editPackage(folder, policy, async (context, text) => {
    const key = dependencyKey(text, name);
    if (key === undefined) throw noSuchDependency(name, dependencyNames(text));
    const edited = withoutDependency(text, key);
    context.files.setOverlay(join(folder, MANIFEST_FILE), edited);
    const resolution = await resolvePackages(context);
    if (resolution.locked === null) return resolution.problems;
    saveManifest(folder, edited);
    if (resolution.problems.length === 0) saveLockfile(context, resolution);
    policy.announce("Removed", `${key} from ${MANIFEST_FILE}`);
    return resolution.problems;
  });
}

/** Chooses the commits of the named packages anew, or of all if none is named. */
export function updateDependencies(
  folder: string,
  policy: DependencyPolicy,
  names: readonly string[],
): Problems {
  const wanted = names.map(importName);
  return editPackage(folder, policy, async (context, text) => {
    const resolution = await resolvePackages(
      context,
      (pin) => wanted.length === 0 || wanted.includes(pin.name),
    );
    if (resolution.problems.length > 0) return resolution.problems;
    const known = [...dependencyNames(text).map(importName), ...resolution.demands.keys()];
    const unknown = names.find((name) => !known.includes(importName(name)));
    if (unknown !== undefined) throw noSuchDependency(unknown, [...new Set(known)]);
    if (!saveLockfile(context, resolution))
      policy.announce("Unchanged", "there is nothing newer that fits");
    return [];
  });
}

/** Commands that start together take turns, so that none loses another's edit. */
function editPackage(
  folder: string,
  policy: DependencyPolicy,
  edit: (context: ResolveContext, manifestText: string) => Problems,
): Problems {
  const path = join(folder, MANIFEST_FILE);
  const announceWait = (): void =>
    policy.announce("Waiting", `for another edit of ${MANIFEST_FILE}`);
  return withLock(path, announceWait, async () => {
    const files = new SourceFiles();
    const cacheFolder = projectCacheFolder({ kind: "package", folder, file: null });
    const manifests = new ManifestCache(join(cacheFolder, "manifests"));
    const document = files.read(path);
    if (!document) throw new UsageError(`there is no ${MANIFEST_FILE} in \`${folder}\``);
    if (document.problem) return [document.problem];
    const syntaxError = (await manifests.parse(document)).diagnostics.find(
      ({ code }) => code === "E0901",
    );
    if (syntaxError) return [inDocument(document, syntaxError)];
    return edit(
      { folder, files, manifests, policy: { ...policy, lockfile: "leave" } },
      document.text,
    );
  });
}

function entryFor(folder: string, name: string, addition: Addition): EntryValue {
  const nameFault = packageName.safeParse(name).error?.issues[0];
  if (nameFault) throw new UsageError(`cannot add \`${name}\`: ${nameFault.message}`);
  const { path, git, tag, rev, version, allow } = addition;
  if (path === undefined && git === undefined) {
    if (!FIRST_PARTY_LIBRARIES.includes(name)) {
      throw new UsageError(`say where \`${name}\` is, with --path or --git`, [
        `only ${FIRST_PARTY_LIBRARIES.join(", ")} ship with the compiler, and there is no registry`,
      ]);
    }
    if (tag ?? rev ?? allow)
      throw new UsageError(`\`${name}\` ships with the compiler, so it takes only a version`);
    return version ?? shippedSeries();
  }
  const fault = dependencyTable.safeParse({ path, git, tag, rev, version, allow }).error?.issues[0];
  if (fault) throw new UsageError(`cannot add \`${name}\`: ${fault.message}`);
  const fromManifest = (typed: string): string => relative(folder, resolve(typed)) || ".";
  const table = {
    path: path && fromManifest(path),
    git: git && isRelativeUrl(git) ? fromManifest(git).replace(/^(?!\.\.\/)/, "./") : git,
    tag,
    rev,
    version,
    allow,
  };
  return Object.fromEntries(
    Object.entries(table).flatMap(([key, each]) => (each ? [[key, each]] : [])),
  );
}

function noSuchDependency(name: string, known: readonly string[]): UsageError {
  const note = known.length > 0 ? `the dependencies are ${known.join(", ")}` : "there are none";
  return new UsageError(`there is no dependency called \`${name}\``, [note]);
}

/** The file keeps its encoding. */
function saveManifest(folder: string, text: string): void {
  const path = join(folder, MANIFEST_FILE);
  const mark = readFileSync(path).toString("hex", 0, 3);
  const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
  if (mark.startsWith("fffe")) rewriteFile(path, utf16);
  else if (mark.startsWith("feff")) rewriteFile(path, utf16.swap16());
  else rewriteFile(path, mark === "efbbbf" ? `\uFEFF${text}` : text);
}
