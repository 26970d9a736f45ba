import { release, releaseByCall, retain, retainerOf } from "../c/counting.ts";
import type { Needs } from "../c/fragment.ts";
import { cString } from "../c/literals.ts";
import { prototype, returnsByAddress } from "../c/prototypes.ts";
import { cType } from "../c/types.ts";
import { nth, type Operand, type Value } from "../mir/mir.ts";
import type { Effect, Pure } from "../mir/primitives.ts";
import { closureConvention } from "../specialise/convention.ts";
import { contentOf, type Layout } from "../specialise/layout.ts";
import type { Operands } from "./operands.ts";

/** Operands are places and constants, so none needs parentheses. */
const call =
  (name: string) =>
  (left: string, right: string): string =>
    `${name}(${[left, right].filter(Boolean).join(", ")})`;
const infix =
  (operator: string) =>
  (left: string, right: string): string =>
    `${left} ${operator} ${right}`;
const wrapping =
  (operator: string) =>
  (left: string, right: string): string =>
    `(int64_t)((uint64_t)${left} ${operator} (uint64_t)${right})`;
const length = (value: string): string => `${value}->length`;
const byteAt = (text: string, index: string): string => `(unsigned char)${text}->bytes[${index}]`;

export const PURE: Readonly<Record<Pure, (left: string, right: string) => string>> = {
  copy: (value) => value,
  not: (value) => `!${value}`,
  equal: infix("=="),
  not_equal: infix("!="),
  less: infix("<"),
  less_or_equal: infix("<="),
  greater: infix(">"),
  greater_or_equal: infix(">="),
  bit_and: infix("&"),
  bit_or: infix("|"),
  bit_xor: infix("^"),
  plain_add: infix("+"),
  plain_subtract: infix("-"),
  plain_multiply: infix("*"),
  plain_divide: infix("/"),
  plain_negate: (value) => `-${value}`,
  float_remainder: call("nx_float_remainder"),
  string_equals: call("nx_string_equals"),
  string_order: call("nx_string_order"),
  null_pointer: () => "NX_NULL",
  is_null: (pointer) => `!${pointer}`,
  list_length: length,
  string_length: length,
  bytes_length: length,
  string_byte: byteAt,
  bytes_byte: byteAt,
  int_to_float: (value) => `(double)${value}`,
  float_to_int: (value) => `(int64_t)${value}`,
  float_to_bits: call("nx_bits_of_float"),
  float_from_bits: call("nx_float_of_bits"),
  float_sqrt: call("nx_square_root"),
  wrapping_add: wrapping("+"),
  wrapping_sub: wrapping("-"),
  wrapping_mul: wrapping("*"),
  shift_right_logical: wrapping(">>"),
  add_overflows: call("nx_add_overflows"),
  sub_overflows: call("nx_subtract_overflows"),
  mul_overflows: call("nx_multiply_overflows"),
};

/** One statement or more. `result` is the C variable to set, if there is one. */
export function effectStatement(
  c: Operands,
  operation: Exclude<Effect, "set_result" | "count_place">,
  operands: readonly Operand[],
  result: { readonly variable: string; readonly layout: Layout } | null,
): string {
  const { needs } = c;
  const operand = (index: number): Value => nth(operands, index).value;
  const value = (index: number): string => c.value(operand(index));
  const subject = (): string => {
    const first = operand(0);
    return first.kind === "place" ? c.place(first) : value(0);
  };
  const keep = (expression: string): string =>
    result ? `${result.variable} = ${expression};` : "";
  switch (operation) {
    case "retain":
      return retain(needs, operand(0).layout, subject());
    case "release":
      return release(needs, operand(0).layout, subject());
    case "replace":
      return `${keep(subject())} ${subject()} = ${value(1)};`;
    case "take":
      return `${keep(subject())} NX_CLEAR(${subject()});`;
    case "vacant":
      return result ? `NX_CLEAR(${result.variable});` : ";";
    case "start_task":
      return `${pushFrame(c, operand(0), operand(1))} ${keep(`${loopFunction(needs, "nx_task_start")}(${value(0)})`)}`;
    case "unshare":
      return unshare(c, operand(0), subject());
    case "string_with_capacity":
      return keep(`nx_string_with_capacity(${value(0)})`);
    case "append_int":
      return `nx_string_append_int(${c.address(operand(0))}, ${value(1)});`;
    case "bytes_append":
      return append(c, operand(0), operand(1));
    case "bytes_push":
      return `nx_string_push(${c.address(operand(0))}, ${value(1)});`;
    case "bytes_set":
      return `nx_string_set(${c.address(operand(0))}, ${value(1)}, ${value(2)});`;
    case "begin_cleanup":
    case "stop_panic":
      return keep(`nx_${operation}()`);
    case "end_cleanup":
      return `nx_end_cleanup(${value(0)});`;
    case "list_with_capacity": {
      const item = result ? cType(needs, contentOf(needs.db, result.layout)) : "char";
      return keep(`nx_list_with_capacity(${value(0)}, sizeof(${item}))`);
    }
    case "list_filled": {
      const item = operand(1).layout;
      const filled = `nx_list_filled(${value(0)}, &_item, sizeof _item, ${retainerOf(needs, item)})`;
      return `{ ${cType(needs, item)} _item = ${value(1)}; ${keep(filled)} ${release(needs, item, "_item")} }`;
    }
    default:
      return listChange(c, operation, operand(0), (index) => value(index), keep);
  }
}

/** The same effect by a call, if there is one: slower to run, and quicker to compile. */
export function compactStatement(
  c: Operands,
  operation: Effect,
  operands: readonly Operand[],
): string | null {
  if (operation !== "release" && operation !== "list_push") return null;
  const { needs } = c;
  const subject = nth(operands, 0).value;
  if (operation === "release") return releaseByCall(needs, subject.layout, c.value(subject));
  const item = contentOf(needs.db, subject.layout);
  const pushed = c.value(nth(operands, 1).value);
  return `NX_PUSH(${c.value(subject)}, ${cType(needs, item)}, ${retainerOf(needs, item)}, ${pushed});`;
}

function listChange(
  c: Operands,
  operation: `list_${"reserve" | "push" | "pop" | "insert" | "remove" | "truncate" | "swap"}`,
  target: Value,
  value: (index: number) => string,
  keep: (expression: string) => string,
): string {
  const list = value(0);
  const item = contentOf(c.needs.db, target.layout);
  const type = cType(c.needs, item);
  const at = (index: string): string => `NX_ITEMS(${type}, ${list})[${index}]`;
  const reserve = (additional: string): string =>
    `NX_RESERVE(${list}, ${additional}, ${type}, ${retainerOf(c.needs, item)});`;
  switch (operation) {
    case "list_reserve":
      return reserve(value(1));
    case "list_push":
      return `${reserve("1")} ${at(`${list}->length`)} = ${value(1)}; ${list}->length++;`;
    case "list_pop":
      return `${list}->length--; ${keep(at(`${list}->length`))}`;
    case "list_insert":
      return `${reserve("1")} nx_list_open_gap(${list}, ${value(1)}, sizeof(${type})); ${at(value(1))} = ${value(2)};`;
    case "list_remove":
      return `${keep(at(value(1)))} nx_list_close_gap(${list}, ${value(1)}, sizeof(${type}));`;
    case "list_truncate": {
      const last = release(c.needs, item, at(`${list}->length`));
      return `while (${list}->length > ${value(1)}) { ${list}->length--; ${last} }`;
    }
    case "list_swap": {
      const [first, second] = [at(value(1)), at(value(2))];
      return `{ ${type} _item = ${first}; ${first} = ${second}; ${second} = _item; }`;
    }
  }
}

function unshare(c: Operands, { layout }: Value, place: string): string {
  const { needs } = c;
  if (layout.representation === "list") {
    const item = contentOf(needs.db, layout);
    return `NX_UNSHARE_LIST(${place}, ${cType(needs, item)}, ${retainerOf(needs, item)});`;
  }
  return `NX_UNSHARE(${place}, sizeof(${needs.struct(layout)}), 0, ${needs.helper("retain", layout)});`;
}

/** Calls an async closure that takes no arguments, which does no more than push its frame. */
function pushFrame(c: Operands, closure: Value, result: Value): string {
  const convention = closureConvention(c.needs.db, closure.layout);
  const args = returnsByAddress(convention)
    ? [c.address(result), c.value(closure)]
    : [c.value(closure)];
  return `((${prototype(c.needs, convention, "(*)")})${c.value(closure)}->code.entry)(${args.join(", ")});`;
}

const LOOP_FUNCTIONS = {
  nx_task_start: "void *nx_task_start(nx_package *);\n",
  nx_task_park: "void nx_task_park(void);\n",
};

/** Declared on use, so that only a program that has tasks links the event loop. */
export function loopFunction(needs: Needs, name: keyof typeof LOOP_FUNCTIONS): string {
  return needs.given(name, () => ({ prototypes: LOOP_FUNCTIONS[name], component: "loop" }));
}

/** A literal needs no static string just to be appended. */
function append(c: Operands, text: Value, more: Value): string {
  if (more.kind !== "scalar" || typeof more.value !== "string") {
    return `nx_string_append(${c.address(text)}, ${c.value(more)});`;
  }
  const { literal, length } = cString(more.value);
  return `nx_string_append_bytes(${c.address(text)}, ${literal}, ${length});`;
}
