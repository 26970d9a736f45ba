import type { Capability, PackageInfo } from "@nexacore/semantics";
import type { Report, SourceRange } from "@nexacore/system";
import type { Pin } from "./lock/lockfile.ts";
import type { CTable } from "./manifest/c-table.ts";
import type { Manifest } from "./manifest/manifest.ts";

export interface Package extends PackageInfo {
  /** As in `use` paths and module ids. */
  readonly name: string;
  readonly folder: string;
  /** Absent for the standard library, for a lone file, and where the manifest is broken. */
  readonly manifest?: Manifest;
  /** For a git dependency, and for the path dependencies inside its repository. */
  readonly checkout?: Checkout | undefined;
}

/** The files of one commit, in the user's cache. Nothing that they name may lie outside `folder`. */
export interface Checkout {
  readonly folder: string;
  readonly pin: Pin;
}

/** An `allow = [...]` on a dependency. */
export interface Allowance {
  readonly name: string;
  readonly allowed: readonly Capability[];
  readonly at: SourceRange;
}

/** The packages of one program. It exists even when a manifest is broken, for the editor's sake. */
export interface Project {
  /** What the binary is called. */
  readonly name: string;
  readonly root: Package;
  /** By name, with the root and the standard library. */
  readonly packages: ReadonlyMap<string, Package>;
  readonly allowances: readonly Allowance[];
  /** Mistakes in manifests and in the lockfile, and dependencies that cannot be had. */
  readonly problems: readonly Report[];
}

export const MAIN_FILE = "src/main.nx";
export const LIBRARY_FILE = "src/lib.nx";

export interface PackageWithC {
  readonly owner: Package;
  readonly table: CTable;
}

/** A package comes before those that it depends on, which is the order that a linker needs. */
export function packagesWithC({ packages }: Project): PackageWithC[] {
  return [...packages.values()].reverse().flatMap((owner) => {
    const table = owner.manifest?.c;
    const links = table && [...table.sources, ...table.libraries, ...table["pkg-config"]];
    return table && links?.length ? [{ owner, table }] : [];
  });
}
