/** Gathers what is wrong with a module's SQL. */
import { type Database, query, storedValue } from "@nexacore/query";
import {
  type FileRange,
  type ItemId,
  itemSyntax,
  type ModuleId,
  moduleItems,
} from "@nexacore/semantics";
import { type Diagnostic, mapLocations } from "@nexacore/syntax";
import { descriptionOf } from "../inputs.ts";
import { resolveSqlLocation, type SqlLocation } from "../source/positions.ts";
import { itemSql, type Literal, type Run } from "../source/sites.ts";
import { isAboutCreatedName } from "./created-names.ts";
import { checkParameterCount, checkParameterTypes } from "./parameters.ts";
import { checkReading } from "./row-errors.ts";
import { holdsSeveralStatements, statementDiagnostic } from "./server-errors.ts";

type Problem = Diagnostic<SqlLocation>;

/** In source order. Of a statement that is not described, only the parameters are counted. */
export const moduleSqlDiagnostics = query(
  "moduleSqlDiagnostics",
  (db: Database, module: ModuleId): readonly Diagnostic<FileRange>[] =>
    checkModuleSql(db, module)
      .map((each) => mapLocations(each, (location) => resolveSqlLocation(db, location)))
      .sort((left, right) => left.primary.at.start - right.primary.at.start),
  { persist: storedValue() },
);

/** Free of positions, so that it outlives an edit to a comment, also on disk. */
const checkModuleSql = query(
  "checkModuleSql",
  (db: Database, module: ModuleId): readonly Problem[] =>
    moduleItems(db, module).flatMap((item) => checkItemSql(db, item)),
  { persist: storedValue() },
);

const checkItemSql = query("checkItemSql", (db: Database, item: ItemId): readonly Problem[] => {
  const { literals, runs } = itemSql(db, item);
  const problems = [
    ...literals.flatMap((literal) => checkLiteral(db, literal)),
    ...runs.flatMap((run) => checkRun(db, item, run)),
  ];
  // With a quote missing, the text is not what its author meant.
  return problems.length > 0 && itemSyntax(db, item)?.isDamaged ? [] : problems;
});

/** What is wrong wherever the text is used. */
function checkLiteral(db: Database, literal: Literal): Problem[] {
  const description = descriptionOf(db, literal.text);
  if (description?.kind !== "refused") return [];
  const { error } = description;
  if (holdsSeveralStatements(error) || isAboutCreatedName(db, error)) return [];
  return [statementDiagnostic(db, literal, error)];
}

function checkRun(db: Database, item: ItemId, run: Run): Problem[] {
  const description = descriptionOf(db, run.literal.text);
  if (description?.kind === "refused" && !isAboutCreatedName(db, description.error)) {
    const { error } = description;
    if (!holdsSeveralStatements(error)) return [];
    if (run.runner !== "script") return [statementDiagnostic(db, run.literal, error)];
  }
  const miscount = checkParameterCount(db, item, run);
  if (description?.kind !== "accepted") return miscount ? [miscount] : [];
  return [
    ...(miscount ? [miscount] : checkParameterTypes(db, item, run, description)),
    ...run.readings.flatMap((reading) => checkReading(db, item, run, reading, description)),
  ];
}
