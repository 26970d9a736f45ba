import { isAbsolute, join, relative, resolve } from "node:path";
import { importName } from "@nexacore/semantics";
import {
  canonicalPath,
  inDocument,
  pathInside,
  type Report,
  statIfPresent,
  ToolError,
} from "@nexacore/system";
import { isLocalUrl, isRelativeUrl, isSameRepository } from "../manifest/git-url.ts";
import { MANIFEST_FILE } from "../manifest/manifest.ts";
import type { Allowance, Package } from "../packages.ts";
import { type Demand, type FoundPackage, type Place, reportAt, showChain } from "./chains.ts";
import { type Pins, VERSION_CONFLICT } from "./pins.ts";
import type { ResolveContext } from "./resolve.ts";

export interface LoadedPackages {
  /** Null when its own manifest is broken. */
  readonly root: Package | null;
  readonly dependencies: readonly Package[];
  readonly allowances: readonly Allowance[];
  /** By package, all the entries that name it. Their versions have not been compared yet. */
  readonly demands: ReadonlyMap<string, readonly Demand[]>;
  /** The entries that no release of their repository meets. Each has a report in `problems`. */
  readonly unreleased: readonly Demand[];
  readonly problems: readonly Report[];
}

interface Walk extends ResolveContext {
  readonly pins: Pins;
  /** So that a broken manifest is reported once, however many packages need it. */
  readonly brokenFolders: Set<string>;
  readonly byName: Map<string, FoundPackage>;
  readonly packages: Package[];
  readonly allowances: Allowance[];
  readonly demands: Map<string, Demand[]>;
  readonly unreleased: Demand[];
  readonly problems: Report[];
}

/** Follows dependencies from the root package to any depth, with the commits that `pins` gives. */
export async function loadPackages(context: ResolveContext, pins: Pins): Promise<LoadedPackages> {
  const walk: Walk = {
    ...context,
    pins,
    brokenFolders: new Set(),
    byName: new Map(),
    packages: [],
    allowances: [],
    demands: new Map(),
    unreleased: [],
    problems: [],
  };
  const place = { folder: context.folder, displayPrefix: "", checkout: undefined };
  const found = await readPackage(walk, place);
  const root = found && (await visitPackage(walk, found, []));
  const { packages: dependencies, allowances, demands, unreleased, problems } = walk;
  return { root, dependencies, allowances, demands, unreleased, problems };
}

async function visitPackage(
  walk: Walk,
  owner: FoundPackage,
  dependents: readonly FoundPackage[],
): Promise<Package> {
  const { folder, displayPrefix, checkout, manifest, document } = owner;
  const name = importName(manifest.name);
  walk.byName.set(name, owner);
  const dependencies: string[] = [];
  for (const entry of manifest.dependencies) {
    if (!(await visitDependency(walk, { entry, owner, chain: [...dependents, owner] }))) continue;
    const imported = importName(entry.name);
    dependencies.push(imported);
    if (entry.allow) {
      const at = { document, ...entry.allow.range };
      walk.allowances.push({ name: imported, allowed: entry.allow.capabilities, at });
    }
  }
  return { name, folder, sourceFolder: "src/", dependencies, displayPrefix, manifest, checkout };
}

/** Tells whether the dependency can be imported. */
async function visitDependency(walk: Walk, demand: Demand): Promise<boolean> {
  const { entry, chain } = demand;
  const name = importName(entry.name);
  const refuse = (error: ToolError): false => {
    walk.problems.push(reportAt(demand, entry.nameRange, error));
    return false;
  };
  const cycleStart = chain.findIndex(({ manifest }) => importName(manifest.name) === name);
  if (cycleStart >= 0) {
    const cycle = chain.slice(cycleStart).map(({ manifest }) => manifest.name);
    const message = `packages depend on each other: ${[...cycle, cycle[0]].join(" -> ")}`;
    return refuse(
      new ToolError("E0904", message, ["move what they share into a package of its own"]),
    );
  }
  const place = await locate(walk, demand);
  const found = place && (await readPackage(walk, place));
  if (!found) return false;
  if (importName(found.manifest.name) !== name) {
    const where = entry.source.kind === "path" ? entry.source.path : entry.source.url;
    const message = `the package in \`${where}\` is called \`${found.manifest.name}\`, not \`${entry.name}\``;
    return refuse(
      new ToolError("E0903", message, ["a dependency goes by the name in its own manifest"]),
    );
  }
  const earlier = walk.byName.get(name);
  if (earlier && earlier.folder !== found.folder) {
    return refuse(nameClash(walk, name, earlier, originOf(found)));
  }
  walk.demands.set(name, [...(walk.demands.get(name) ?? []), demand]);
  if (!earlier) walk.packages.push(await visitPackage(walk, found, chain));
  return true;
}

async function locate(walk: Walk, demand: Demand): Promise<Place | null> {
  const { source, sourceRange } = demand.entry;
  try {
    return source.kind === "path"
      ? locateFolder(walk, demand, source.path)
      : await locateRepository(walk, demand, source.url);
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    if (error.code === VERSION_CONFLICT) walk.unreleased.push(demand);
    walk.problems.push(reportAt(demand, sourceRange, error));
    return null;
  }
}

function locateFolder(walk: Walk, { entry, owner }: Demand, path: string): Place {
  const { checkout } = owner;
  const folder = canonicalPath(resolve(owner.folder, path));
  // The binary must be the same wherever the folders are, so the prefix is made from the path as
  // written, and not from the resolved folder.
  const displayPrefix = isAbsolute(path) ? `${entry.name}/` : join(owner.displayPrefix, path, "/");
  if (checkout && (isAbsolute(path) || pathInside(checkout.folder, folder) === null)) {
    throw new ToolError("E0956", `the path of \`${entry.name}\` leads out of ${checkout.pin.url}`, [
      "a package from git can depend on folders of its own repository, and on other repositories",
    ]);
  }
  if (!walk.files.read(join(folder, MANIFEST_FILE))) {
    const lack = statIfPresent(folder) ? `has no ${MANIFEST_FILE}` : "does not exist";
    throw new ToolError("E0903", `the folder of \`${entry.name}\` ${lack}`, [
      `looked in ${folder}`,
    ]);
  }
  return { folder, displayPrefix, checkout };
}

async function locateRepository(
  walk: Walk,
  { entry, owner }: Demand,
  written: string,
): Promise<Place> {
  const home = owner.checkout?.pin.url;
  if (home && (isRelativeUrl(written) || (isLocalUrl(written) && !isLocalUrl(home)))) {
    throw new ToolError(
      "E0956",
      `the URL of \`${entry.name}\` leads from ${home} into this machine`,
      ["a package from git names other repositories by their full URLs"],
    );
  }
  const isNested = isRelativeUrl(written) && owner.folder !== walk.folder;
  const url = isNested ? `./${relative(walk.folder, resolve(owner.folder, written))}` : written;
  const name = importName(entry.name);
  const earlier = walk.byName.get(name);
  if (earlier?.checkout && isSameRepository(earlier.checkout.pin.url, url)) return earlier;
  if (earlier) throw nameClash(walk, name, earlier, url);
  const checkout = await walk.pins.checkOut(url, entry);
  return { folder: checkout.folder, displayPrefix: `${name}/`, checkout };
}

function nameClash(walk: Walk, name: string, earlier: Place, origin: string): ToolError {
  return new ToolError("E0905", `two different packages are called \`${name}\``, [
    ...(walk.demands.get(name) ?? []).map(showChain),
    `one is in ${originOf(earlier)}`,
    `the other in ${origin}`,
  ]);
}

function originOf({ folder, checkout }: Place): string {
  return checkout?.pin.url ?? folder;
}

async function readPackage(walk: Walk, place: Place): Promise<FoundPackage | null> {
  const document = walk.files.read(join(place.folder, MANIFEST_FILE));
  if (!document || walk.brokenFolders.has(place.folder)) return null;
  const { manifest, diagnostics } = await walk.manifests.parse(document);
  if (manifest && !document.problem) return { ...place, document, manifest };
  walk.brokenFolders.add(place.folder);
  const mistakes = diagnostics.map((each) => inDocument(document, each));
  walk.problems.push(...(document.problem ? [document.problem] : mistakes));
  return null;
}
