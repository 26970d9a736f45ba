/** A CycloneDX bill of materials: the packages, the standard library, and the system's libraries. */

import {
  componentsNeeded,
  LibraryIndex,
  Planner,
  profileNamed,
  provideCodegenOptions,
  readRuntimeSources,
  requireLibraries,
  requirePkgConfig,
} from "@nexacore/build";
import { PROGRAM_ENTRY } from "@nexacore/codegen";
import type { Package, Pin, Project } from "@nexacore/project";
import { asUri, packagesWithC } from "@nexacore/project";
import { mainFunction, PROGRAM, programModules, STANDARD_PACKAGE } from "@nexacore/semantics";
import { VERSION } from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { packageCapabilities } from "@nexacore/workspace";

interface Component {
  readonly type: "application" | "library";
  readonly "bom-ref": string;
  readonly name: string;
  readonly version?: string;
  readonly [more: string]: unknown;
}

/** It holds no time and no serial number, so the same project gives the same document. */
export async function billOfMaterials(workspace: Workspace): Promise<object> {
  const { db, project } = workspace;
  const packages = [...project.packages.values()].filter(({ name }) => name !== STANDARD_PACKAGE);
  const system = await systemLibraries(workspace);
  const linked = await linkedLibraries(project);
  const libraries = [...[...linked.values()].flat(), ...system];
  const standard: Component = {
    type: "library",
    "bom-ref": STANDARD_PACKAGE,
    name: "nexacore-stdlib",
    version: VERSION,
    licenses: [{ license: { id: "Apache-2.0" } }],
  };
  const describe = (each: Package): Component => ({
    type: each === project.root && mainFunction(db, PROGRAM) ? "application" : "library",
    "bom-ref": each.name,
    name: each.manifest?.name ?? project.name,
    version: each.manifest?.version,
    licenses: each.manifest?.license ? [{ license: { name: each.manifest.license } }] : undefined,
    ...(each.checkout && provenanceOf(each.checkout.pin)),
    properties: packageCapabilities(workspace, each.name).map(({ capability }) => ({
      name: "nexacore:reaches",
      value: capability,
    })),
  });
  return {
    bomFormat: "CycloneDX",
    specVersion: "1.6",
    version: 1,
    metadata: {
      tools: { components: [{ type: "application", name: "nexacore", version: VERSION }] },
      component: describe(project.root),
    },
    components: [
      ...packages.filter((each) => each !== project.root).map(describe),
      standard,
      ...new Map(libraries.map((each) => [each["bom-ref"], each])).values(),
    ],
    dependencies: [
      ...packages.map(({ name, dependencies }) => ({
        ref: name,
        dependsOn: [
          ...dependencies,
          STANDARD_PACKAGE,
          ...(linked.get(name) ?? []).map((each) => each["bom-ref"]),
        ],
      })),
      { ref: STANDARD_PACKAGE, dependsOn: system.map((each) => each["bom-ref"]) },
    ],
  };
}

function provenanceOf({ url, commit, checksum }: Pin): object {
  return {
    hashes: [{ alg: "SHA-256", content: checksum.replace("sha256:", "") }],
    externalReferences: [{ type: "vcs", url: asUri(url) }],
    pedigree: { commits: [{ uid: commit }] },
  };
}

/** Those that a release build links, at the versions that are installed here. */
async function systemLibraries(workspace: Workspace): Promise<Component[]> {
  const { db } = workspace;
  provideCodegenOptions(db, profileNamed("release").codegen);
  const planner = new Planner(db, LibraryIndex.shared(workspace));
  const entries = mainFunction(db, PROGRAM) ? [PROGRAM_ENTRY] : programModules(db, PROGRAM);
  const units = [
    ...entries.flatMap((entry) => [...planner.ownUnits(entry)]),
    ...planner.libraryUnits(),
  ];
  const used = units.flatMap((unit) => unit.components);
  const wanted = componentsNeeded(readRuntimeSources(), used).flatMap(
    (component) => component.libraries,
  );
  const versions = [...(await requireLibraries(wanted))].map(([name, { version }]) => ({
    name,
    version,
  }));
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const libc = {
    name: header.glibcVersionRuntime ? "glibc" : "libc",
    version: header.glibcVersionRuntime,
  };
  return [libc, ...versions].map(({ name, version }) => systemComponent(name, version));
}

/** Those of each package's `[c]` table. Only pkg-config knows a library's version. */
async function linkedLibraries(project: Project): Promise<Map<string, Component[]>> {
  const linked = new Map<string, Component[]>();
  for (const each of packagesWithC(project)) {
    const known = await requirePkgConfig(each);
    const names = [...new Set([...known.keys(), ...each.table.libraries])];
    linked.set(
      each.owner.name,
      names.map((name) => systemComponent(name, known.get(name)?.version)),
    );
  }
  return linked;
}

function systemComponent(name: string, version: string | undefined): Component {
  const release = version ? `@${encodeURIComponent(version)}` : "";
  const purl = `pkg:generic/${encodeURIComponent(name)}${release}`;
  return { type: "library", "bom-ref": `system:${name}`, name, version, purl };
}
