/** The relation between `use` paths and files. */
import type { Database } from "@nexacore/query";
import {
  fileOf,
  isStandard,
  type ModuleId,
  moduleId,
  packageOf,
  STANDARD_PACKAGE,
} from "../ids.ts";
import { libraryModules, PROGRAM, packageInfo, rootModules } from "../inputs.ts";

const TESTS_FOLDER = "tests/";
const LIBRARY_ROOT = "lib";

export const PRELUDE: ModuleId = moduleId(STANDARD_PACKAGE, "prelude.nx");

/** For each place where `from` looks, in order: the file that a path would name there. */
export function searchRoots(
  db: Database,
  from: ModuleId,
  firstSegment: string,
): ((path: readonly string[]) => ModuleId)[] {
  const within = (name: string, folder: string) => (path: readonly string[]) =>
    moduleId(name, `${folder}${path.join("/")}.nx`);
  const standard = within(STANDARD_PACKAGE, "");
  if (isStandard(from)) return [standard];

  const name = packageOf(from);
  const { sourceFolder, dependencies } = packageInfo(db, name);
  const roots = [within(name, sourceFolder)];
  if (sourceFolder && isInTestsFolder(from)) roots.push(within(name, TESTS_FOLDER));
  const dependency = dependencies.find((each) => importName(each) === firstSegment);
  if (dependency !== undefined) {
    const inside = within(dependency, packageInfo(db, dependency).sourceFolder);
    roots.push((path) => inside(path.length === 1 ? [LIBRARY_ROOT] : path.slice(1)));
  }
  return [...roots, standard];
}

/** The path by which `from` would import `module`: `api.users`. */
export function importPath(db: Database, module: ModuleId, from: ModuleId = module): string {
  const name = packageOf(module);
  const { sourceFolder } = packageInfo(db, name);
  const file = fileOf(module).replace(/\.nx$/, "");
  const folder = [sourceFolder, TESTS_FOLDER].find((prefix) => file.startsWith(prefix)) ?? "";
  const path = file.slice(folder.length).replaceAll("/", ".");
  if (isStandard(module) || name === packageOf(from)) return path;
  return path === LIBRARY_ROOT ? importName(name) : `${importName(name)}.${path}`;
}

export function isInTestsFolder(module: ModuleId): boolean {
  return fileOf(module).startsWith(TESTS_FOLDER);
}

/** A module that only the standard library itself may import. */
export function isInternal(module: ModuleId): boolean {
  return isStandard(module) && /[:/](internal|intrinsics|prelude)[/.]/.test(module);
}

/** The modules worth suggesting to `from`, nearest first. */
export function importableModules(db: Database, from: ModuleId): ModuleId[] {
  const name = packageOf(from);
  const own = rootModules(db, PROGRAM).filter(
    (module) => packageOf(module) === name && module.endsWith(".nx") && !isInTestsFolder(module),
  );
  const libraries = packageInfo(db, name).dependencies.map((dependency) =>
    moduleId(dependency, `${packageInfo(db, dependency).sourceFolder}${LIBRARY_ROOT}.nx`),
  );
  const all = libraryModules(db, PROGRAM);
  // `web.http.router` is a part of `web.http`, which offers what users need of it.
  const isPart = (module: ModuleId): boolean =>
    all.includes(module.replace(/\/[^/]+$/, ".nx")) && module.includes("/");
  const standard = all.filter((module) => !isInternal(module) && !isPart(module));
  return [...own, ...libraries, ...standard].filter((module) => module !== from);
}

/** A package called `order-types` is imported as `order_types`. */
export function importName(packageName: string): string {
  return packageName.replaceAll("-", "_");
}
