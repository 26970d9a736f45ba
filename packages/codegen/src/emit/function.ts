import { PROGRAM } from "@nexacore/semantics";
import type { Needs } from "../c/fragment.ts";
import { prototype, RESULT, returnsByAddress } from "../c/prototypes.ts";
import { SourceLines } from "../c/source-lines.ts";
import { cType, declaration, pointerTo } from "../c/types.ts";
import type { Local, MirFunction } from "../mir/mir.ts";
import { codegenOptions } from "../options.ts";
import type { Instance } from "../specialise/instances.ts";
import { BlockWriter } from "./blocks.ts";
import { FRAME, isIndirect, Operands } from "./operands.ts";

/** One C function or, for an async one, its frame and the functions that push and resume it. */
export function emitFunction(
  needs: Needs,
  { item }: Instance,
  fn: MirFunction,
  symbol: string,
  specifiers: string,
): string {
  const options = codegenOptions(needs.db, PROGRAM);
  const { keepsVariables } = options;
  const c = new Operands(needs, fn, keepsVariables);
  // Named first, so that a parameter keeps its name when a variable shadows it.
  const incoming = fn.parameters.map((local) => incomingName(c, local));
  const header = specifiers + prototype(needs, fn.convention, symbol, incoming);
  const lines = new SourceLines(needs.db, item, fn.at);
  const writer = new BlockWriter(fn, c, lines, options);
  writer.writeAll();

  const isDeclared = (local: Local): boolean =>
    !local.isInFrame && (local.id >= fn.parameters.length || isCopiedIn(local));
  // A debugger shows a variable before its `let`, and must not follow a stray pointer.
  let variables = declareLocals(c, isDeclared, keepsVariables ? " = {0}" : "");
  if (writer.usesResultVariable)
    variables += ` ${declaration(cType(needs, fn.convention.result), RESULT)};`;
  const start = lines.firstDirective;
  const copies = copyParameters(c, fn);
  if (!fn.hasFrame) return `${start}${header} {${variables}${copies}${lines.text} }\n`;

  const frame = `struct ${symbol}_frame`;
  const resume = `${symbol}_resume`;
  return (
    `${frame} {${frameMembers(c, fn)} };\n` +
    `${start}static void ${resume}(void *_address) { ${frame} *${FRAME} = _address;` +
    `${variables}${dispatch(writer.suspensions)}${lines.text} }\n` +
    `${start}${header} { ${frame} *${FRAME} = nx_frame_push(sizeof *${FRAME}, ${resume});${copies} }\n`
  );
}

/** A consumed struct is copied at once: the address that it came by may be inside another value. */
function isCopiedIn(parameter: Local): boolean {
  return parameter.layout.representation === "inline" && !isIndirect(parameter);
}

function incomingName(c: Operands, parameter: Local): string {
  const name = c.name(parameter);
  return isCopiedIn(parameter) ? `_in${parameter.id}` : name;
}

function copyParameters(c: Operands, { convention, parameters, hasFrame }: MirFunction): string {
  let text = hasFrame && returnsByAddress(convention) ? ` ${FRAME}->${RESULT} = ${RESULT};` : "";
  for (const local of parameters) {
    if (isCopiedIn(local)) text += ` ${c.variable(local)} = *${incomingName(c, local)};`;
    else if (local.isInFrame) text += ` ${c.variable(local)} = ${incomingName(c, local)};`;
  }
  return text;
}

function frameMembers(c: Operands, { convention }: MirFunction): string {
  const result = declaration(pointerTo(cType(c.needs, convention.result)), RESULT);
  const slots = declareLocals(c, (local) => local.isInFrame, "");
  return ` nx_frame _head;${returnsByAddress(convention) ? ` ${result};` : ""}${slots}`;
}

/** The locals of one type share a declaration. */
function declareLocals(
  c: Operands,
  isWanted: (local: Local) => boolean,
  initialiser: string,
): string {
  const declarations = new Map<string, string>();
  for (const local of c.usedLocals()) {
    if (!isWanted(local)) continue;
    const held = cType(c.needs, local.layout);
    const type = isIndirect(local) ? pointerTo(held) : held;
    const name = c.name(local) + initialiser;
    const earlier = declarations.get(type);
    const stars = type.endsWith("*") ? type.slice(type.indexOf("*")) : "";
    declarations.set(type, earlier ? `${earlier}, ${stars}${name}` : declaration(type, name));
  }
  let text = "";
  for (const each of declarations.values()) text += ` ${each};`;
  return text;
}

function dispatch(suspensions: number): string {
  let cases = "";
  for (let state = 1; state <= suspensions; state++) {
    cases += ` case ${state}: goto resume${state};`;
  }
  return cases && ` switch (${FRAME}->_head.state) {${cases} }`;
}
