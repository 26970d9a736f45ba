import { join, relative, resolve } from "node:path";
import { createDiagnostic, mapLocations, type TextRange } from "@nexacore/syntax";
import { canonicalPath, statIfPresent } from "../files/disk.ts";
import type { SourceFiles } from "../files/source-files.ts";
import type { Report, SourceDocument } from "../report.ts";
import { importNameOf, MANIFEST_FILE, type Manifest, type PathDependency } from "./manifest.ts";
import type { ManifestCache } from "./manifest-cache.ts";
import type { Allowance, Package } from "./project.ts";

export interface LoadedPackages {
  /** Null when its own manifest is broken. */
  readonly root: Package | null;
  readonly rootName: string | null;
  readonly dependencies: readonly Package[];
  readonly allowances: readonly Allowance[];
  readonly problems: readonly Report[];
}

interface FoundManifest {
  readonly folder: string;
  readonly document: SourceDocument;
  readonly manifest: Manifest;
}

interface Walk {
  readonly rootFolder: string;
  readonly files: SourceFiles;
  readonly manifests: ManifestCache;
  /** By folder, so that a broken manifest is reported once however many packages need it. */
  readonly found: Map<string, FoundManifest | null>;
  readonly foldersByName: Map<string, string>;
  readonly packages: Package[];
  readonly allowances: Allowance[];
  readonly problems: Report[];
}

/** Follows path dependencies from the package in `rootFolder`, to any depth. */
export async function loadPackages(
  rootFolder: string,
  files: SourceFiles,
  manifests: ManifestCache,
): Promise<LoadedPackages> {
  const walk: Walk = {
    rootFolder,
    files,
    manifests,
    found: new Map(),
    foldersByName: new Map(),
    packages: [],
    allowances: [],
    problems: [],
  };
  const found = await readManifest(walk, rootFolder);
  const root = found && (await visitPackage(walk, found, []));
  const rootName = found?.manifest.name ?? null;
  return {
    root,
    rootName,
    dependencies: walk.packages,
    allowances: walk.allowances,
    problems: walk.problems,
  };
}

async function visitPackage(
  walk: Walk,
  own: FoundManifest,
  dependents: readonly FoundManifest[],
): Promise<Package> {
  const name = importNameOf(own.manifest.name);
  walk.foldersByName.set(name, own.folder);
  const dependencies: string[] = [];
  for (const dependency of own.manifest.dependencies) {
    const isUsable = await visitDependency(walk, own, dependency, [...dependents, own]);
    if (!isUsable) continue;
    const { allow } = dependency;
    const imported = importNameOf(dependency.name);
    dependencies.push(imported);
    if (allow)
      walk.allowances.push({
        name: imported,
        allowed: allow.capabilities,
        at: { document: own.document, ...allow.range },
      });
  }
  const displayPrefix = dependents.length === 0 ? "" : `${relative(walk.rootFolder, own.folder)}/`;
  return {
    name,
    folder: own.folder,
    sourceFolder: "src/",
    dependencies,
    displayPrefix,
    manifest: own.manifest,
  };
}

async function visitDependency(
  walk: Walk,
  { folder: ownFolder, document }: FoundManifest,
  { name, path, nameRange, pathRange }: PathDependency,
  chain: readonly FoundManifest[],
): Promise<boolean> {
  const refuse = (code: string, message: string, at: TextRange, ...notes: string[]): false => {
    walk.problems.push(createDiagnostic(code, message, { document, ...at }, { notes }));
    return false;
  };
  const folder = canonicalPath(resolve(ownFolder, path));
  if (!walk.files.read(join(folder, MANIFEST_FILE))) {
    const lack = statIfPresent(folder) ? `has no ${MANIFEST_FILE}` : "does not exist";
    return refuse("E0903", `the folder of \`${name}\` ${lack}`, pathRange, `looked in ${folder}`);
  }
  const cycleStart = chain.findIndex((each) => each.folder === folder);
  if (cycleStart >= 0) {
    const cycle = chain.slice(cycleStart).map((each) => each.manifest.name);
    const message = `packages depend on each other: ${[...cycle, cycle[0]].join(" -> ")}`;
    return refuse("E0904", message, nameRange, "move what they share into a package of its own");
  }
  const found = await readManifest(walk, folder);
  if (!found) return false;
  const actualName = found.manifest.name;
  if (importNameOf(actualName) !== importNameOf(name)) {
    const message = `the package in \`${path}\` is called \`${actualName}\`, not \`${name}\``;
    return refuse("E0903", message, nameRange, "a dependency goes by the name in its own manifest");
  }
  const earlier = walk.foldersByName.get(importNameOf(name));
  if (earlier === undefined) walk.packages.push(await visitPackage(walk, found, chain));
  else if (earlier !== folder) {
    const message = `two different packages are called \`${name}\``;
    return refuse("E0905", message, nameRange, `one is in ${earlier}`, `the other in ${folder}`);
  }
  return true;
}

async function readManifest(walk: Walk, folder: string): Promise<FoundManifest | null> {
  const known = walk.found.get(folder);
  if (known !== undefined) return known;
  walk.found.set(folder, null);
  const document = walk.files.read(join(folder, MANIFEST_FILE));
  if (!document) return null;
  if (document.problem) {
    walk.problems.push(document.problem);
    return null;
  }
  const { manifest, diagnostics } = await walk.manifests.parse(document);
  for (const diagnostic of diagnostics) {
    walk.problems.push(mapLocations(diagnostic, (range) => ({ document, ...range })));
  }
  const found = manifest && { folder, document, manifest };
  walk.found.set(folder, found);
  return found;
}
