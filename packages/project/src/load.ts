import { basename } from "node:path";
import { STANDARD_PACKAGE } from "@nexacore/semantics";
import type { SourceFiles } from "@nexacore/system";
import { LIBRARY_FOLDER } from "@nexacore/system";
import type { ProjectLocation } from "./locate.ts";
import type { ManifestCache } from "./manifest-cache.ts";
import { MAIN_FILE, type Package, type Project } from "./packages.ts";
import type { DependencyPolicy } from "./policy.ts";
import { resolvePackages } from "./resolution/resolve.ts";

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
