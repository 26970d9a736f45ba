import { type Database, query } from "@nexacore/query";
import { release, retain } from "../c/counting.ts";
import { type Fragment, Needs } from "../c/fragment.ts";
import { prototype, RESULT, returnsByAddress } from "../c/prototypes.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import { cType, declaration } from "../c/types.ts";
import type { MirFunction } from "../mir/mir.ts";
import { compileToMir } from "../pipeline.ts";
import { type Instance, instanceConvention } from "../specialise/instances.ts";
import { homeOf } from "../specialise/units.ts";
import { emitFunction } from "./function.ts";

/** In MIR instructions. */
const LARGEST_SMALL_FUNCTION = 32;

/** What a unit needs in order to call an instance: a copy of its own, or else a prototype. */
export const calleeFragment = query(
  "calleeFragment",
  (db: Database, instance: Instance): Fragment => {
    const unit = homeOf(db, instance);
    if (unit === null) return emitInstance(db, instance, "static ");
    const needs = new Needs(db);
    const declared = prototype(needs, instanceConvention(db, instance), instance.key);
    return needs.fragment({ prototypes: `${declared};\n`, unit });
  },
);

/** The instance as its home unit defines it. */
export function definitionFragment(db: Database, instance: Instance): Fragment {
  return emitInstance(db, instance, "");
}

function emitInstance(db: Database, instance: Instance, linkage: string): Fragment {
  const needs = new Needs(db);
  let prototypes = "";
  let code = "";
  for (const fn of compileToMir(db, instance)) {
    const isOwn = fn.symbol === instance.key;
    const isInitialiser = isOwn && instance.kind === "constant";
    const symbol = isInitialiser ? `${fn.symbol}_initialise` : fn.symbol;
    const isStatic = linkage !== "" || !isOwn || isInitialiser;
    if (isStatic) prototypes += `static ${prototype(needs, fn.convention, symbol)};\n`;
    const specifiers = (isStatic ? "static " : "") + inlineHint(fn, isStatic);
    code += emitFunction(needs, instance, fn, symbol, specifiers);
    if (isInitialiser) code += constantAccessor(needs, fn, symbol);
  }
  return needs.fragment({ prototypes, code });
}

/** Its checks make a small function look large, and the C compiler would not inline it unasked. */
function inlineHint({ blocks }: MirFunction, isStatic: boolean): string {
  let size = 0;
  for (const block of blocks) size += block.instructions.length;
  if (size > LARGEST_SMALL_FUNCTION) return "";
  return isStatic ? "NX_INLINE " : "NX_EXTERN_INLINE ";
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
