/** One try at a version for every package: the locked one, or else the newest that suits. */
import { ToolError } from "@nexacore/system";
import type { Pin } from "../lock/lockfile.ts";
import type { Package } from "../packages.ts";
import { type Demand, reportAt, showChain } from "./chains.ts";
import { type LoadedPackages, loadPackages } from "./dependencies.ts";
import { type Pins, VERSION_CONFLICT } from "./pins.ts";
import type { ResolveContext } from "./resolve.ts";

export interface Attempt extends LoadedPackages {
  /** Each conflict also has a report in `problems`. */
  readonly conflicts: readonly Conflict[];
}

/** Entries for one package that no version of it meets together. */
export interface Conflict {
  readonly demands: readonly Demand[];
  /** The version that it has for now, if any. */
  readonly found: Package | null;
}

/**
 * A package gets its commit from the first entry that names it. If a later one disagrees, the pin
 * moves to suit them all, and the walk starts again, since that commit has its own dependencies.
 */
export async function attemptVersions(context: ResolveContext, pins: Pins): Promise<Attempt> {
  const loaded = await loadPackages(context, pins);
  const problems = [...loaded.problems];
  const conflicts = loaded.unreleased.map(
    (demand): Conflict => ({ demands: [demand], found: null }),
  );
  for (const found of loaded.dependencies) {
    const demands = loaded.demands.get(found.name) ?? [];
    const unmet = await firstUnmet(context, pins, found, demands);
    if (!unmet) continue;
    const pin = pinOf(found);
    const entries = demands.map(({ entry }) => entry);
    try {
      if (pin && (await pins.reconcile(pin, entries))) return attemptVersions(context, pins);
      conflicts.push({ demands: pin ? demands : [unmet], found });
      problems.push(reportAt(unmet, unmet.entry.nameRange, conflictOver(found, demands, unmet)));
    } catch (error) {
      if (!(error instanceof ToolError)) throw error;
      problems.push(reportAt(unmet, unmet.entry.sourceRange, error));
    }
  }
  return { ...loaded, problems, conflicts };
}

/** A package in a subfolder of a repository has no pin of its own. */
export function pinOf(found: Package): Pin | null {
  const { checkout, folder } = found;
  return checkout?.folder === folder ? { ...checkout.pin, version: versionOf(found) } : null;
}

async function firstUnmet(
  { manifests }: ResolveContext,
  pins: Pins,
  found: Package,
  demands: readonly Demand[],
): Promise<Demand | null> {
  const pin = pinOf(found);
  for (const demand of demands) {
    const { requirement } = demand.entry;
    const isMet = pin
      ? await pins.suits(pin, demand.entry)
      : !requirement || (await manifests.meetsRequirement(versionOf(found), requirement));
    if (!isMet) return demand;
  }
  return null;
}

function conflictOver(found: Package, demands: readonly Demand[], unmet: Demand): ToolError {
  const { name, requirement } = unmet.entry;
  const others = demands.filter((demand) => demand !== unmet).map(showChain);
  if (others.length > 0 && pinOf(found)) {
    const message = `no version of \`${name}\` suits all the packages that need it`;
    return new ToolError(VERSION_CONFLICT, message, [
      ...others,
      "a program has one version of each package",
    ]);
  }
  const message = `\`${name}\` has version ${versionOf(found)}, which does not meet "${requirement}"`;
  return new ToolError(VERSION_CONFLICT, message, others);
}

function versionOf({ manifest }: Package): string {
  return manifest?.version ?? "";
}
