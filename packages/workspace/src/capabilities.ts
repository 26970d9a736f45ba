/** What each package of a project can reach, and whether its dependents allow that. */

import type { Project } from "@nexacore/project";
import { packagesWithC } from "@nexacore/project";
import {
  CAPABILITIES,
  importPath,
  isInTestsFolder,
  isStandard,
  moduleCapabilities,
  PROGRAM,
  packageOf,
  programModules,
  type Reach,
  resolveLocation,
} from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import type { Report } from "@nexacore/system";
import type { Workspace } from "./workspace.ts";

/** A package's own C, or a library that it links, runs whether or not anything calls it. */
interface LinkedC {
  readonly capability: "ffi";
  /** Down to the package whose manifest names it. */
  readonly packages: readonly string[];
}

/** In the order of `CAPABILITIES`. It covers the modules that the program imports, and no tests. */
export function packageCapabilities({ db, project }: Workspace, name: string): (Reach | LinkedC)[] {
  const all = programModules(db, PROGRAM)
    .filter((module) => packageOf(module) === name && !isInTestsFolder(module))
    .flatMap((module) => moduleCapabilities(db, module))
    .sort((left, right) => left.path.length - right.path.length);
  const reaches = [...all, ...linkedC(project, name)];
  return CAPABILITIES.flatMap(
    (capability) => reaches.find((reach) => reach.capability === capability) ?? [],
  );
}

function linkedC(project: Project, name: string): LinkedC[] {
  const owners = new Set(packagesWithC(project).map(({ owner }) => owner.name));
  const chains = new Map([[name, [name]]]);
  for (const [last, packages] of chains) {
    if (owners.has(last)) return [{ capability: "ffi", packages }];
    for (const next of project.packages.get(last)?.dependencies ?? []) {
      if (!chains.has(next)) chains.set(next, [...packages, next]);
    }
  }
  return [];
}

/** `money.rates.fetch`, as the root package would name it. */
export function showPath({ db, project }: Workspace, reach: Reach | LinkedC): string[] {
  if ("packages" in reach) return [...reach.packages, "the [c] table of its nexa.toml"];
  const root = `${project.root.name}:`;
  return reach.path.map((item) => {
    const isMethod = isStandard(item.module) && item.path.includes(".");
    return isMethod ? item.path : `${importPath(db, item.module, root)}.${item.path}`;
  });
}

/** For a program with no other errors. */
export function checkAllowances(workspace: Workspace): Report[] {
  return workspace.project.allowances.flatMap(({ name, allowed, at }) =>
    packageCapabilities(workspace, name)
      .filter(({ capability }) => !allowed.includes(capability))
      .flatMap((reach) => {
        const call = "at" in reach && resolveLocation(workspace.db, reach.at);
        const document = call && workspace.contentOf(call.module);
        const message = `the package \`${name}\` can reach \`${reach.capability}\`, which it is not allowed`;
        return createDiagnostic(
          "E0940",
          message,
          call && document ? { document, start: call.start, end: call.end } : at,
          {
            secondary: document ? [{ at, text: "this is all that it may reach" }] : [],
            notes: [showPath(workspace, reach).join(" -> ")],
          },
        );
      }),
  );
}
