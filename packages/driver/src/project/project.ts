import { basename } from "node:path";
import { type Capability, type PackageInfo, STANDARD_PACKAGE } from "@nexacore/semantics";
import type { SourceFiles } from "../files/source-files.ts";
import { LIBRARY_FOLDER } from "../installation.ts";
import type { Report, SourceRange } from "../report.ts";
import type { ProjectLocation } from "./locate.ts";
import type { Pin } from "./lock/lockfile.ts";
import type { Manifest } from "./manifest.ts";
import type { ManifestCache } from "./manifest-cache.ts";
import { type DependencyPolicy, resolvePackages } from "./resolve.ts";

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

/** For a root with no manifest to name it. A file's own name could be anything. */
const UNNAMED_PACKAGE = "main";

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
  policy: DependencyPolicy,
): Promise<Project> {
  const { folder, file } = location;
  const fileName = file === null || file === MAIN_FILE ? null : basename(file, ".nx");
  const loaded =
    location.kind === "package"
      ? await resolvePackages({ folder, files, manifests, policy })
      : null;
  const root = loaded?.root ?? {
    name: UNNAMED_PACKAGE,
    folder,
    sourceFolder: location.kind === "package" ? "src/" : "",
    dependencies: [],
    displayPrefix: "",
  };
  const packages = [STANDARD_LIBRARY, ...(loaded?.dependencies ?? []), root];
  return {
    name: fileName ?? loaded?.root?.manifest?.name ?? UNNAMED_PACKAGE,
    root,
    packages: new Map(packages.map((each) => [each.name, each])),
    allowances: loaded?.allowances ?? [],
    problems: loaded?.problems ?? [],
  };
}
