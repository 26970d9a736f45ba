/** A library's entry unit: for each `export fn`, the function that C calls, where a panic stops. */
import { type Database, query, storedValue } from "@nexacore/query";
import {
  foreignSignature,
  functionSignature,
  type ItemId,
  isInTestsFolder,
  moduleFunctions,
  PROGRAM,
  rootModules,
} from "@nexacore/semantics";
import { release } from "../c/counting.ts";
import { type Fragment, Needs } from "../c/fragment.ts";
import { cString } from "../c/literals.ts";
import { isPassedByAddress, RESULT, returnsByAddress, returnsValue } from "../c/prototypes.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import { cType, declaration } from "../c/types.ts";
import { nth } from "../mir/mir.ts";
import { instanceConvention } from "../specialise/instances.ts";
import { symbolFor } from "../specialise/symbols.ts";
import { plainInstance } from "../specialise/units.ts";
import {
  C_TYPES,
  type Crossing,
  FOREIGN_COMPONENT,
  fromC,
  functionText,
  isText,
  onRefusal,
  refusedByC,
  refusedFromC,
  toC,
} from "./values.ts";

/** By `PROGRAM`. Those of the root package, outside its tests. */
export const exportedFunctions = query(
  "exportedFunctions",
  (db: Database, program: string): readonly ItemId[] =>
    rootModules(db, program)
      .filter((module) => !isInTestsFolder(module))
      .flatMap((module) => moduleFunctions(db, module))
      .filter((item) => functionSignature(db, item).isExported),
  { persist: storedValue() },
);

/** The two functions that every library has besides its own. */
export function supportFunctions(library: string): { lastPanic: string; free: string } {
  const prefix = library.replace(/\W/g, "_").replace(/^\d/, "_$&");
  return { lastPanic: `${prefix}_last_panic`, free: `${prefix}_free` };
}

export function libraryEntry(db: Database, library: string): Fragment[] {
  const { lastPanic, free } = supportFunctions(library);
  const code =
    publicFunction(lastPanic, "const char *", [], ["return nx_c_last_panic();"]) +
    publicFunction(free, "void", ["void *memory"], ["nx_c_free(memory);"]);
  const support = new Needs(db).fragment({ code, component: FOREIGN_COMPONENT });
  return [...exportedFunctions(db, PROGRAM).map((item) => exportFragment(db, item)), support];
}

/** The caller owns the text and bytes that it gets, so they are not `const`. */
export function exportedResultType(spelling: string): string {
  return spelling.replace("const ", "");
}

function exportFragment(db: Database, item: ItemId): Fragment {
  const needs = new Needs(db);
  const instance = plainInstance("function", item);
  const convention = instanceConvention(db, instance);
  const signature = foreignSignature(db, item);
  const args = signature.parameters.map(({ name, type }, index) => {
    const parameter = nth(convention.parameters, index);
    const subject = `the argument \`${name}\` of \`${item.name}\``;
    const value = `_value${index}`;
    return {
      ...receive(needs, { type, layout: parameter.layout, subject }, `_${index}`, value),
      passed: isPassedByAddress(parameter) ? `&${value}` : value,
      after: parameter.access === "borrow" ? release(needs, parameter.layout, value) : "",
    };
  });
  const subject = `the result of \`${item.name}\``;
  const result = { type: signature.result, layout: convention.result, subject };
  const hasResult = result.type !== "Void";
  const resultType = exportedResultType(C_TYPES[result.type]);
  const parameters = args.map((each) => each.declared);
  if (result.type === "Bytes") parameters.push("unsigned long *_length");
  const passed = args.map((each) => each.passed);
  if (returnsByAddress(convention)) passed.unshift(`&${RESULT}`);
  const call = `${needs.instance(instance)}(${passed.join(", ")});`;
  const code = publicFunction(item.name, resultType, parameters, [
    hasResult ? `${declaration(resultType, "_raw")} = 0;` : "",
    hasResult ? `${declaration(cType(needs, result.layout), RESULT)};` : "",
    result.type === "Bytes" ? "if (_length) *_length = 0;" : "",
    "nx_c_enter();",
    onRefusal(
      args.map((each) => each.refused),
      "goto done;",
    ),
    ...args.map((each) => each.before),
    returnsValue(convention) ? `${RESULT} = ${call}` : call,
    ...args.map((each) => each.after),
    hasResult ? `if (!nx_unwinding) { ${handOver(needs, result)} }` : "",
    "done: nx_c_leave();",
    hasResult ? "return _raw;" : "",
  ]);
  return needs.fragment({ code });
}

function receive(
  needs: Needs,
  crossing: Crossing,
  raw: string,
  value: string,
): { declared: string; refused: string | null; before: string } {
  const variable = declaration(cType(needs, crossing.layout), value);
  const declared = declaration(C_TYPES[crossing.type], raw);
  if (crossing.type !== "Bytes") {
    const before = `${variable}; ${fromC(needs, crossing, raw, value)}`;
    return { declared, refused: refusedFromC(crossing, raw), before };
  }
  const length = `_length${raw}`;
  return {
    declared: `${declared}, unsigned long ${length}`,
    refused: `nx_c_is_bad_buffer(${raw}, ${length}, ${cString(crossing.subject).literal})`,
    before: `${variable} = nx_string_new(${length} ? (const char *)${raw} : "", (nx_size)${length});`,
  };
}

/** Gives C a result that outlives ours. */
function handOver(needs: Needs, result: Crossing): string {
  const refused = refusedByC(result, RESULT);
  const isCopied = isText(result.type) || result.type === "Bytes";
  const assignment = `_raw = ${isCopied ? `nx_c_copy(${RESULT})` : toC(needs, result, RESULT)};`;
  const length = result.type === "Bytes" ? ` if (_length) *_length = ${RESULT}->length;` : "";
  const guard = refused ? `if (!${refused}) ` : "";
  return `${guard}${assignment}${length} ${release(needs, result.layout, RESULT)}`;
}

/** Only the linker sees its real name, which may mean something else to the C compiler. */
function publicFunction(
  name: string,
  result: string,
  parameters: readonly string[],
  statements: readonly string[],
): string {
  const symbol = symbolFor(`export_${name}`, `export ${name}`);
  const header = declaration(result, `${symbol}(${parameters.join(", ") || "void"})`);
  return `${GENERATED_FILE}NX_EXPORT ${header} __asm__("${name}");\n${functionText(header, statements)}`;
}
