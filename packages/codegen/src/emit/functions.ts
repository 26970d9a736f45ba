import { type Database, query } from "@nexacore/query";
import { PROGRAM } from "@nexacore/semantics";
import { type Local, type MirFunction, nth } from "../mir/mir.ts";
import { codegenOptions } from "../options.ts";
import { compileToMir } from "../pipeline.ts";
import { type Instance, instanceConvention } from "../specialise/instances.ts";
import { homeOf } from "../specialise/units.ts";
import { BlockWriter } from "./blocks.ts";
import { release, retain } from "./counting.ts";
import { type Fragment, Needs } from "./fragment.ts";
import { FRAME, isIndirect, Operands } from "./operands.ts";
import { prototype, RESULT, returnsByAddress, returnsValue } from "./prototypes.ts";
import { GENERATED_FILE, SourceLines } from "./source-lines.ts";
import { cType, declaration, pointerTo } from "./types.ts";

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

function emitFunction(
  needs: Needs,
  { item }: Instance,
  fn: MirFunction,
  symbol: string,
  specifiers: string,
): string {
  const { tracesCalls, keepsVariables } = codegenOptions(needs.db, PROGRAM);
  const c = new Operands(needs, fn, keepsVariables);
  const lines = new SourceLines(needs.db, item, fn.at);
  const { isAsync } = fn.convention;
  const names = fn.parameters.map((local) => c.name(local));
  const writer = new BlockWriter(fn, c, lines, tracesCalls);
  writer.writeAll();

  // A consumed struct is copied at once: the address that it came by may be inside another value.
  const isCopiedIn = (local: Local): boolean =>
    local.layout.representation === "inline" && !isIndirect(local);
  const incoming = fn.parameters.map((local, index) =>
    isCopiedIn(local) ? `_in${index}` : nth(names, index),
  );
  const header = specifiers + prototype(needs, fn.convention, symbol, incoming);
  let copies = "";
  fn.parameters.forEach((local, index) => {
    if (isCopiedIn(local)) copies += ` ${c.variable(local)} = *${incoming[index]};`;
    else if (isAsync) copies += ` ${c.variable(local)} = ${incoming[index]};`;
  });

  const locals = c.usedLocals();
  const isDeclared = (local: Local): boolean =>
    local.id >= fn.parameters.length || isCopiedIn(local);
  let variables = declareLocals(
    c,
    locals.filter((local) => !local.isInFrame && isDeclared(local)),
    // A debugger shows a variable before its `let`, and must not follow a stray pointer.
    keepsVariables ? " = {0}" : "",
  );
  if (returnsValue(fn.convention))
    variables += ` ${declaration(cType(needs, fn.convention.result), RESULT)};`;
  if (!isAsync) return `${lines.firstDirective}${header} {${variables}${copies}${lines.text} }\n`;

  const frame = `struct ${symbol}_frame`;
  const resume = `${symbol}_resume`;
  const hasResult = returnsByAddress(fn.convention);
  const result = hasResult
    ? ` ${declaration(pointerTo(cType(needs, fn.convention.result)), RESULT)};`
    : "";
  const slots = declareLocals(
    c,
    locals.filter((local) => local.isInFrame),
  );
  const keepResult = hasResult ? ` ${FRAME}->${RESULT} = ${RESULT};` : "";
  return (
    `${frame} { nx_frame _head;${result}${slots} };\n` +
    `${lines.firstDirective}static void ${resume}(void *_address) { ${frame} *${FRAME} = _address;` +
    `${variables}${dispatch(writer.suspensions)}${lines.text} }\n` +
    `${lines.firstDirective}${header} { ${frame} *${FRAME} = nx_frame_push(sizeof *${FRAME}, ${resume});` +
    `${keepResult}${copies} }\n`
  );
}

function declareLocals(c: Operands, locals: readonly Local[], initialiser = ""): string {
  let text = "";
  for (const local of locals) {
    const type = cType(c.needs, local.layout);
    text += ` ${declaration(isIndirect(local) ? pointerTo(type) : type, c.name(local))}${initialiser};`;
  }
  return text;
}

function dispatch(suspensions: number): string {
  let cases = "";
  for (let state = 1; state <= suspensions; state++)
    cases += ` case ${state}: goto resume${state};`;
  return cases && ` switch (${FRAME}->_head.state) {${cases} }`;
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
