import type { Database } from "@nexacore/query";
import { fileOf, isStandard, moduleImports, PROGRAM, programModules } from "@nexacore/semantics";

/** Whether the program or its tests import anything from the library's `db`. */
export function usesDatabase(db: Database): boolean {
  return programModules(db, PROGRAM).some((module) =>
    moduleImports(db, module).some((each) => isStandard(each) && fileOf(each).startsWith("db/")),
  );
}
