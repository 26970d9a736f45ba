import { basename } from "node:path";
import { type Capability, type PackageInfo, STANDARD_PACKAGE } from "@nexacore/semantics";
import type { SourceFiles } from "../files/source-files.ts";
import { LIBRARY_FOLDER } from "../installation.ts";
import type { Report, SourceRange } from "../report.ts";
import { loadPackages } from "./dependencies.ts";
import type { ProjectLocation } from "./locate.ts";
import type { Manifest } from "./manifest.ts";
import type { ManifestCache } from "./manifest-cache.ts";

export interface Package extends PackageInfo {
  /** As in `use` paths and module ids. */
  readonly name: string;
  readonly folder: string;
  /** Absent for the standard library, for a lone file, and where the manifest is broken. */
  readonly manifest?: Manifest;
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
  /** Mistakes in manifests. */
  readonly problems: readonly Report[];
}

export const MAIN_FILE = "src/main.nx";
export const LIBRARY_FILE = "src/lib.nx";

/** For a root with no manifest to name it. A file's own name could be anything. */
export const UNNAMED_PACKAGE = "main";

const STANDARD_LIBRARY: Package = {
  name: STANDARD_PACKAGE,
  folder: LIBRARY_FOLDER,
  sourceFolder: "",
  dependencies: [],
  displayPrefix: "stdlib/",
};

export async function loadProject(
  location: ProjectLocation,
  files: SourceFiles,
  manifests: ManifestCache,
): Promise<Project> {
  const { folder, file } = location;
  const fileName = file === null || file === MAIN_FILE ? null : basename(file, ".nx");
  const loaded = location.kind === "package" ? await loadPackages(folder, files, manifests) : null;
  const root = loaded?.root ?? {
    name: UNNAMED_PACKAGE,
    folder,
    sourceFolder: location.kind === "package" ? "src/" : "",
    dependencies: [],
    displayPrefix: "",
  };
  const packages = [STANDARD_LIBRARY, ...(loaded?.dependencies ?? []), root];
  return {
    name: fileName ?? loaded?.rootName ?? UNNAMED_PACKAGE,
    root,
    packages: new Map(packages.map((each) => [each.name, each])),
    allowances: loaded?.allowances ?? [],
    problems: loaded?.problems ?? [],
  };
}
