/** A definition's C: as its home has it, and as every other unit sees it. */

import { type Database, neverEqual, query } from "@nexacore/query";
import { PROGRAM } from "@nexacore/semantics";
import { helperFragment, helperPrototype, release, retain } from "../c/counting.ts";
import { type Fragment, Needs } from "../c/fragment.ts";
import { prototype, RESULT, returnsByAddress } from "../c/prototypes.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import { cType, declaration } from "../c/types.ts";
import type { MirFunction } from "../mir/mir.ts";
import { type MirSummary, sizeOf, summarise } from "../mir/summary.ts";
import { codegenOptions } from "../options.ts";
import { compileToMir } from "../pipeline.ts";
import type { Definition } from "../specialise/definitions.ts";
import { type Instance, instanceConvention } from "../specialise/instances.ts";
import { emitFunction } from "./function.ts";

/** In MIR instructions. */
const LARGEST_HINTED_FUNCTION = 32;

export interface DefinedFunction {
  /** Its text has no linkage, so a unit writes `static` before the prototype of a copy. */
  readonly fragment: Fragment;
  /** Only for an instance, and only under `optimises`. */
  readonly mir: MirSummary | null;
}

export const definedFunction = query("definedFunction", defineFunction, { equals: neverEqual });

/** For a function that only its own unit will ask about, and that is then not worth keeping. */
export function defineFunction(db: Database, definition: Definition): DefinedFunction {
  if (definition.kind === "instance") return defineInstance(db, definition.instance);
  return { fragment: helperFragment(db, definition), mir: null };
}

export const prototypeFragment = query(
  "prototypeFragment",
  (db: Database, definition: Definition): Fragment => {
    const needs = new Needs(db);
    const declared =
      definition.kind === "instance"
        ? prototype(needs, instanceConvention(db, definition.instance), definition.key)
        : helperPrototype(definition.key);
    return needs.fragment({ prototypes: `${declared};\n` });
  },
);

function defineInstance(db: Database, instance: Instance): DefinedFunction {
  const needs = new Needs(db);
  const functions = compileToMir(db, instance);
  const { optimises } = codegenOptions(db, PROGRAM);
  let prototypes = "";
  let code = "";
  for (const fn of functions) {
    const isOwn = fn.symbol === instance.key;
    const isInitialiser = isOwn && instance.kind === "constant";
    const symbol = isInitialiser ? `${fn.symbol}_initialise` : fn.symbol;
    const isStatic = !isOwn || isInitialiser;
    // Its checks make a small function look large, and the C compiler would not inline it unasked.
    const hint = optimises && sizeOf(fn) <= LARGEST_HINTED_FUNCTION ? "inline " : "";
    if (isStatic) prototypes += `static ${prototype(needs, fn.convention, symbol)};\n`;
    code += emitFunction(needs, instance, fn, symbol, isStatic ? `static ${hint}` : hint);
    if (isInitialiser) code += constantAccessor(needs, fn, symbol);
  }
  const mir = optimises ? summarise(functions) : null;
  return { fragment: needs.fragment({ prototypes, code }), mir };
}

/** A constant is computed when first used, and released at exit. */
function constantAccessor(
  needs: Needs,
  { symbol, convention }: MirFunction,
  initialiser: string,
): string {
  const { result } = convention;
  const header = prototype(needs, convention, symbol, []);
  if (result.representation === "unit") return `${header} { ${initialiser}(); }\n`;
  const value = `${symbol}_value`;
  const isByAddress = returnsByAddress(convention);
  const initialise = isByAddress ? `${initialiser}(&${value});` : `${value} = ${initialiser}();`;
  return (
    `${GENERATED_FILE}static ${declaration(cType(needs, result), value)};\n` +
    `static void ${symbol}_release(void) { ${release(needs, result, value)} }\n` +
    `${header} {\n` +
    `  static bool is_ready;\n` +
    `  if (!is_ready) { ${initialise} if (nx_unwinding) return${isByAddress ? "" : " 0"}; is_ready = true; nx_on_exit(${symbol}_release); }\n` +
    `  ${retain(needs, result, value)} ${isByAddress ? `*${RESULT} =` : "return"} ${value};\n}\n`
  );
}
