/** Gathers what is wrong with a module or a program. */
import { type Database, query, storedValue } from "@nexacore/query";
import { type Diagnostic, findFloorDivisions, mapLocations, parse } from "@nexacore/syntax";
import { checkItem } from "./check/item.ts";
import { foldConstant } from "./constants/fold.ts";
import { type ModuleId, packageOf } from "./ids.ts";
import { PROGRAM, rootModules } from "./inputs.ts";
import { moduleConstants, moduleItems } from "./items/lookup.ts";
import { programModules } from "./modules/scope.ts";
import { parseFile } from "./source/files.ts";
import { isDamaged } from "./source/item-syntax.ts";
import { type FileRange, type Location, resolveLocation } from "./source/locations.ts";
import { validateImports } from "./validate/imports.ts";
import { findClauseEffects } from "./whole-program/clause-effects.ts";
import { findConstantEffects } from "./whole-program/constant-effects.ts";
import { findEndlessExpansion, hasGenericCode } from "./whole-program/expansion.ts";

/** A check that follows calls from module to module, and so needs a program with no errors. */
export type WholeProgramCheck = (db: Database) => readonly Diagnostic<Location>[];

/** Every error, and the warnings of the root package. Later packages pass `furtherChecks`. */
export function programDiagnostics(
  db: Database,
  furtherChecks: readonly WholeProgramCheck[] = [],
): readonly Diagnostic<FileRange>[] {
  const roots = new Set(rootModules(db, PROGRAM));
  const rootPackages = new Set([...roots].map(packageOf));
  const modules = programModules(db, PROGRAM);
  const diagnostics = modules.flatMap((module) =>
    moduleDiagnostics(db, module).filter(
      (each) => isError(each) || rootPackages.has(packageOf(module)),
    ),
  );
  if (diagnostics.some(isError)) return diagnostics;
  return [
    ...diagnostics,
    ...checkWholeProgram(db, modules, furtherChecks).map((each) => place(db, each)),
  ];
}

function checkWholeProgram(
  db: Database,
  modules: readonly ModuleId[],
  furtherChecks: readonly WholeProgramCheck[],
): readonly Diagnostic<Location>[] {
  if (modules.some((module) => hasGenericCode(db, module))) {
    for (const module of modules) {
      const endless = findEndlessExpansion(db, module);
      if (endless) return [endless];
    }
  }
  return [
    ...modules.flatMap((module) => findConstantEffects(db, module)),
    ...findClauseEffects(db, modules),
    ...furtherChecks.flatMap((check) => check(db)),
  ];
}

/** In source order. */
export const moduleDiagnostics = query(
  "moduleDiagnostics",
  (db: Database, module: ModuleId): readonly Diagnostic<FileRange>[] => {
    const file = parseFile(db, module);
    const { diagnostics, hidesErrors } = checkModule(db, module);
    const whole = hidesErrors ? parse(file.text) : file;
    const syntactic = [...whole.diagnostics, ...findFloorDivisions(file)].map((each) =>
      mapLocations(each, ({ start, end }) => ({ module, start, end })),
    );
    const semantic = diagnostics.map((each) => place(db, each));
    return [...syntactic, ...semantic].sort(
      (left, right) => left.primary.at.start - right.primary.at.start,
    );
  },
  { persist: storedValue() },
);

interface CheckedModule {
  readonly diagnostics: readonly Diagnostic<Location>[];
  /** Some body has syntax errors, which only parsing the whole file will list. */
  readonly hidesErrors: boolean;
}

/** Free of positions, so that it outlives an edit to a comment, also on disk. */
const checkModule = query(
  "checkModule",
  (db: Database, module: ModuleId): CheckedModule => {
    const diagnostics: Diagnostic<Location>[] = [];
    let hidesErrors = false;
    const used = new Set<string>();
    const items = moduleItems(db, module);
    for (const item of items) {
      const checked = checkItem(db, item);
      for (const diagnostic of checked.diagnostics) diagnostics.push(diagnostic);
      for (const name of checked.usedImports) used.add(name);
      hidesErrors ||= checked.hidesErrors;
    }
    for (const constant of moduleConstants(db, module))
      diagnostics.push(...foldConstant(db, constant).diagnostics);
    // An error may hide the use of an import, so none is called unused then.
    const isUnreliable = (): boolean =>
      diagnostics.some(isError) || items.some((item) => isDamaged(db, item));
    const ofImports = validateImports(db, module, used);
    const hasWarnings = ofImports.some((each) => !isError(each));
    const reliable = hasWarnings && isUnreliable() ? ofImports.filter(isError) : ofImports;
    return { diagnostics: [...reliable, ...diagnostics], hidesErrors };
  },
  { persist: storedValue() },
);

function place(db: Database, diagnostic: Diagnostic<Location>): Diagnostic<FileRange> {
  return mapLocations(diagnostic, (location) => resolveLocation(db, location));
}

function isError(diagnostic: Diagnostic<unknown>): boolean {
  return diagnostic.severity === "error";
}
