import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { LibraryIndex, Planner } from "@nexacore/build";
import { Database } from "@nexacore/query";
import {
  fileOf,
  isStandard,
  libraryModules,
  mainModule,
  packageInfo,
  programDiagnostics,
  rootModules,
  sourceText,
} from "@nexacore/semantics";
import { REPOSITORY } from "@nexacore/testkit";
import { codegenOptions, dumpMir, PROGRAM_ENTRY } from "../../src/index.ts";

export const MAIN = "app:main.nx";

/** A program in memory, on the real library. `files` maps names such as `main.nx` to text. */
export function openProgram(files, options = {}) {
  const sources = typeof files === "string" ? { "main.nx": files } : { ...files };
  const db = new Database();
  db.provide(sourceText, {
    load(module) {
      if (!isStandard(module)) return sources[fileOf(module)] ?? null;
      const path = join(REPOSITORY, "stdlib", fileOf(module));
      return existsSync(path) ? readFileSync(path, "utf8") : null;
    },
    isDurable: isStandard,
  });
  db.provide(packageInfo, {
    load: () => ({ sourceFolder: "", dependencies: [], displayPrefix: "" }),
  });
  db.provide(libraryModules, { load: () => [] });
  db.provide(rootModules, { load: () => [MAIN] });
  db.provide(mainModule, { load: () => MAIN });
  db.provide(codegenOptions, {
    load: () => ({
      tracesCalls: true,
      keepsVariables: false,
      ...options,
    }),
  });
  const errors = programDiagnostics(db).filter((each) => each.severity === "error");
  if (errors.length > 0) throw new Error(errors.map((each) => each.message).join("\n"));

  function edit(file, text) {
    sources[file] = text;
    db.invalidate(sourceText, `app:${file}`);
  }
  return { db, edit };
}

/** The MIR of the function called `name`. */
export function mirOf(source, name = "f", options = {}) {
  const functions = dumpMir(openProgram(source, options).db, MAIN).split("\n\n");
  return functions.find((text) => new RegExp(`^(async )?fn ${name}\\(`).test(text)).trim();
}

/** Every unit that the program links, by title. */
export function unitsOf(db, entry = PROGRAM_ENTRY) {
  const units = [...new Planner(db, new LibraryIndex(db, null)).allUnits(entry)];
  return new Map(units.map(({ title, code, components }) => [title, { code: code(), components }]));
}
