import type { Database } from "@nexacore/query";
import { type ItemId, mainFunction, moduleTests, PROGRAM, rootModules } from "@nexacore/semantics";
import { type Fragment, Needs } from "../c/fragment.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import type { Instance } from "../specialise/instances.ts";
import { plainInstance } from "../specialise/units.ts";

/** The test binary runs the one whose index here is in `NEXACORE_TEST`. */
export function testsOfProgram(db: Database): readonly ItemId[] {
  return rootModules(db, PROGRAM).flatMap((module) => moduleTests(db, module));
}

export function mainEntry(db: Database): Instance {
  const main = mainFunction(db, PROGRAM);
  if (!main) throw new Error("a program with no main function reached code generation");
  return plainInstance("entry", main);
}

/** The runtime's `main` calls `nx_main`, which gives the exit status. */
export function programEntry(db: Database): Fragment {
  return defineMain(new Needs(db), `return ${mainEntry(db).key}();`);
}

export function testEntry(db: Database): Fragment {
  const needs = new Needs(db);
  const cases = testsOfProgram(db).map(
    (test, index) => `  case ${index}: return ${needs.instance(plainInstance("entry", test))}();\n`,
  );
  const body = `switch (nx_chosen_test(${cases.length})) {\n${cases.join("")}  }\n  nx_unreachable();`;
  return defineMain(needs, body);
}

function defineMain(needs: Needs, body: string): Fragment {
  return needs.fragment({ code: `${GENERATED_FILE}int64_t nx_main(void) {\n  ${body}\n}\n` });
}
