/** An `extern fn` is called through an adapter, which checks and converts what passes. */
import { foreignSignature, type ItemId } from "@nexacore/semantics";
import type { Fragment, Needs } from "../c/fragment.ts";
import {
  isPassedByAddress,
  prototype,
  RESULT,
  returnsByAddress,
  returnsValue,
} from "../c/prototypes.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import { cType, declaration, pointerTo } from "../c/types.ts";
import { nth } from "../mir/mir.ts";
import type { Convention } from "../specialise/convention.ts";
import { symbolFor } from "../specialise/symbols.ts";
import {
  C_TYPES,
  type Crossing,
  FOREIGN_COMPONENT,
  fromC,
  functionText,
  onRefusal,
  refusedByC,
  refusedFromC,
  toC,
} from "./values.ts";

/** What one parameter adds to each step of the adapter. */
interface Argument {
  readonly declared: string;
  readonly passed: string;
  readonly refusedBefore: string | null;
  readonly before?: string;
  readonly refusedAfter?: string | null;
  readonly after?: string;
}

export function externAdapter(needs: Needs, item: ItemId, convention: Convention): string {
  const symbol = symbolFor(`extern_${item.name}`, `extern ${item.key}`);
  return needs.given(symbol, (inner) => defineAdapter(inner, symbol, item, convention));
}

function defineAdapter(
  needs: Needs,
  symbol: string,
  item: ItemId,
  convention: Convention,
): Partial<Fragment> {
  const signature = foreignSignature(needs.db, item);
  const names = signature.parameters.map((_, index) => `_${index}`);
  const args = signature.parameters.map(({ name, type, isVar }, index): Argument => {
    const parameter = nth(convention.parameters, index);
    const subject = `the argument \`${name}\` of \`${item.name}\``;
    const crossing = { type, layout: parameter.layout, subject };
    if (isVar) return writableArgument(needs, crossing, `_${index}`);
    const value = isPassedByAddress(parameter) ? `(*_${index})` : `_${index}`;
    const passed = toC(needs, crossing, value);
    return { declared: C_TYPES[type], passed, refusedBefore: refusedByC(crossing, value) };
  });
  const subject = `the result of \`${item.name}\``;
  const result = { type: signature.result, layout: convention.result, subject };

  // Under a name of our own, it cannot clash with what the C compiler believes about the real one.
  const real = `${symbol}_in_c`;
  const declared = `${real}(${args.map((each) => each.declared).join(", ") || "void"})`;
  const call = `${real}(${args.map((each) => each.passed).join(", ")});`;
  const giveUp = returnsValue(convention) ? "return 0;" : "return;";
  const header = `static ${prototype(needs, convention, symbol, names)}`;
  const body = functionText(header, [
    onRefusal(
      args.map((each) => each.refusedBefore),
      giveUp,
    ),
    ...args.map((each) => each.before ?? ""),
    "nx_c_before_call();",
    result.type === "Void" ? call : `${declaration(C_TYPES[result.type], "_raw")} = ${call}`,
    "nx_c_after_call();",
    onRefusal(
      [...args.map((each) => each.refusedAfter ?? null), refusedFromC(result, "_raw")],
      giveUp,
    ),
    ...args.map((each) => each.after ?? ""),
    returnStatement(needs, result, convention),
  ]);
  return {
    prototypes: `${declaration(C_TYPES[result.type], declared)} __asm__("${item.name}");\n${header};\n`,
    code: GENERATED_FILE + body,
    component: FOREIGN_COMPONENT,
  };
}

/** C writes into Bytes where they lie, and into anything else through a cell of its own type. */
function writableArgument(needs: Needs, crossing: Crossing, address: string): Argument {
  const value = `(*${address})`;
  const converted = toC(needs, crossing, value);
  if (crossing.type === "Bytes") {
    const before = `nx_string_reserve(${address}, 0);`;
    return { declared: "unsigned char *", passed: converted, refusedBefore: null, before };
  }
  const cell = `_cell${address}`;
  return {
    declared: pointerTo(C_TYPES[crossing.type]),
    passed: `&${cell}`,
    refusedBefore: refusedByC(crossing, value),
    before: `${declaration(C_TYPES[crossing.type], cell)} = ${converted};`,
    refusedAfter: refusedFromC(crossing, cell),
    after: fromC(needs, crossing, cell, value),
  };
}

function returnStatement(needs: Needs, result: Crossing, convention: Convention): string {
  if (returnsByAddress(convention)) return fromC(needs, result, "_raw", `(*${RESULT})`);
  if (!returnsValue(convention)) return "";
  const variable = declaration(cType(needs, result.layout), RESULT);
  return `${variable}; ${fromC(needs, result, "_raw", RESULT)} return ${RESULT};`;
}
