import { type Database, neverEqual, query, storedValue } from "@nexacore/query";
import { LineIndex, parseHeaders, type SourceFile } from "@nexacore/syntax";
import { documentedModule, fileOf, isStandard, type ModuleId, packageOf } from "../ids.ts";
import { packageInfo, sourceText } from "../inputs.ts";

/** Without the bodies, which `itemSyntax` has. */
export const parseFile = query(
  "parseFile",
  (db: Database, module: ModuleId): SourceFile => parseHeaders(sourceText(db, module) ?? ""),
  { equals: neverEqual },
);

export const lineIndex = query(
  "lineIndex",
  (db: Database, module: ModuleId): LineIndex => new LineIndex(sourceText(db, module) ?? ""),
  { equals: neverEqual },
);

/** Lets an import depend on a file's being there, and not on its text. */
export function moduleExists(db: Database, module: ModuleId): boolean {
  // Every run looks for each missing file again, and `use core.list.List` would add one.
  const namesLibraryType = isStandard(module) && /[A-Z]/.test(module);
  return !namesLibraryType && fileExists(db, module);
}

const fileExists = query(
  "fileExists",
  (db: Database, module: ModuleId): boolean => sourceText(db, module) !== null,
  { persist: storedValue() },
);

/** The path that messages, panics and debuggers show. */
export function displayPath(db: Database, module: ModuleId): string {
  return (
    packageInfo(db, packageOf(module)).displayPrefix + fileOf(documentedModule(module) ?? module)
  );
}
