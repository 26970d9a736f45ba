/** What each package of a project can reach, and whether its dependents allow that. */
import {
  CAPABILITIES,
  fileOf,
  type ItemId,
  importPath,
  isStandard,
  moduleCapabilities,
  PROGRAM,
  packageOf,
  programModules,
  type Reach,
  resolveLocation,
} from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import type { Report } from "../report.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** In the order of `CAPABILITIES`. It covers the modules that the program imports, and no tests. */
export function packageCapabilities({ db }: Workspace, name: string): Reach[] {
  const all = programModules(db, PROGRAM)
    .filter((module) => packageOf(module) === name && !fileOf(module).startsWith("tests/"))
    .flatMap((module) => moduleCapabilities(db, module))
    .sort((left, right) => left.path.length - right.path.length);
  return CAPABILITIES.flatMap(
    (capability) => all.find((reach) => reach.capability === capability) ?? [],
  );
}

/** `money.rates.fetch`, as the root package would name it. */
export function showPath({ db, project }: Workspace, path: readonly ItemId[]): string[] {
  const root = `${project.root.name}:`;
  return path.map((item) => {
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
        const { module, start, end } = resolveLocation(workspace.db, reach.at);
        const document = workspace.contentOf(module) ?? at.document;
        const message = `the package \`${name}\` can reach \`${reach.capability}\`, which it is not allowed`;
        return createDiagnostic(
          "E0940",
          message,
          { document, start, end },
          {
            secondary: [{ at, text: "this is all that it may reach" }],
            notes: [showPath(workspace, reach.path).join(" -> ")],
          },
        );
      }),
  );
}
