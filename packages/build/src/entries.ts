import { testsOfProgram } from "@nexacore/codegen";
import { type Database, type Query, query, storedValue } from "@nexacore/query";
import { displayPath, type ModuleId, mainFunction, PROGRAM } from "@nexacore/semantics";

export interface TestCase {
  /** What the test binary expects in `NEXACORE_TEST`. */
  readonly index: number;
  readonly title: string;
  readonly module: ModuleId;
  readonly file: string;
}

// These are persisted so that a warm build learns the answers without parsing anything.

export const hasMainFunction: Query<string, boolean> = query(
  "hasMainFunction",
  (db: Database, _: string): boolean => mainFunction(db, PROGRAM) !== null,
  { persist: storedValue() },
);

export const testCases: Query<string, readonly TestCase[]> = query(
  "testCases",
  (db: Database, _: string): readonly TestCase[] =>
    testsOfProgram(db).map(({ name, module }, index) => {
      return { index, title: name, module, file: displayPath(db, module) };
    }),
  { persist: storedValue() },
);
