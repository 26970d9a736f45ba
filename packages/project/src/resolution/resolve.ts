import { join } from "node:path";
import { createDiagnostic } from "@nexacore/syntax";
import type { SourceFiles } from "@nexacore/system";
import { inDocument, type Report, writeAtomically } from "@nexacore/system";
import { changesBetween, LOCK_FILE, type Pin, renderLockfile } from "../lock/lockfile.ts";
import type { ManifestCache } from "../manifest-cache.ts";
import { type DependencyPolicy, READ_ONLY } from "../policy.ts";
import { pinOf } from "./attempt.ts";
import { type LoadedPackages, loadPackages } from "./dependencies.ts";
import { Pins } from "./pins.ts";
import { chooseVersions } from "./search.ts";

export interface ResolveContext {
  /** Of the root package. */
  readonly folder: string;
  readonly files: SourceFiles;
  readonly manifests: ManifestCache;
  readonly policy: DependencyPolicy;
}

export interface Resolution extends LoadedPackages {
  /** What the lockfile said. Null when it cannot be read. */
  readonly locked: readonly Pin[] | null;
  readonly pins: readonly Pin[];
}

/** Finds every package of a program. A pin that `isStale` is chosen anew. */
export async function resolvePackages(
  context: ResolveContext,
  isStale: (pin: Pin) => boolean = () => false,
): Promise<Resolution> {
  const { files, policy } = context;
  const path = join(context.folder, LOCK_FILE);
  const { pins: locked, problems } = await readLockfile(context, path);
  if (problems.length > 0) {
    // The editor still wants the packages that need no pin.
    const loaded = await loadPackages(context, new Pins({ ...context, policy: READ_ONLY }, []));
    return { ...loaded, problems, locked: null, pins: [] };
  }
  const kept = locked.filter((pin) => !isStale(pin));
  const loaded = await chooseVersions(context, new Pins(context, kept));
  const resolution = {
    ...loaded,
    locked,
    pins: loaded.dependencies.flatMap((each) => pinOf(each) ?? []),
  };
  const changes = changesBetween(locked, resolution.pins);
  if (loaded.problems.length > 0 || changes.length === 0) return resolution;
  if (policy.lockfile === "write") saveLockfile(context, resolution);
  if (policy.lockfile !== "require") return resolution;
  const at = { document: files.read(path) ?? { path, text: "" }, start: 0, end: 0 };
  const notes = changes.map(([verb, object]) => `without it: ${verb.toLowerCase()} ${object}`);
  const message = `${LOCK_FILE} is out of date, and --locked forbids changing it`;
  return { ...resolution, problems: [createDiagnostic("E0952", message, at, { notes })] };
}

/** Tells whether any pin has changed. */
export function saveLockfile(
  { folder, files, policy }: ResolveContext,
  { locked, pins }: Resolution,
): boolean {
  const path = join(folder, LOCK_FILE);
  const changes = changesBetween(locked ?? [], pins);
  if (changes.length === 0 && files.read(path)) return false;
  writeAtomically(path, renderLockfile(pins));
  // Otherwise a watcher would take this write for an edit by the user.
  files.reload(path);
  for (const change of changes) policy.announce(...change);
  return changes.length > 0;
}

async function readLockfile(
  { files, manifests }: ResolveContext,
  path: string,
): Promise<{ pins: readonly Pin[]; problems: readonly Report[] }> {
  const document = files.read(path);
  if (!document) return { pins: [], problems: [] };
  if (document.problem) return { pins: [], problems: [document.problem] };
  const { pins, diagnostics } = await manifests.parseLockfile(document);
  return { pins, problems: diagnostics.map((each) => inDocument(document, each)) };
}
