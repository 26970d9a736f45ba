/** The operations that need nothing but their operands. */
export type Primitive = Pure | Checked | Effect;

/** Gives a value and does nothing else. Most have the name of the intrinsic they stand for. */
export type Pure = (typeof PURE)[number];

/** Has an unwind edge. */
export type Checked = (typeof CHECKED)[number];

export type Effect =
  | (typeof INTRINSIC_EFFECTS)[number]
  | "retain"
  | "release"
  /** Gives a list or a box storage of its own. */
  | "unshare"
  | "set_result"
  /** Tells `test --coverage` that control has reached this position. */
  | "count_place"
  | "string_with_capacity"
  | "append_int"
  /** Sets unwinding aside, so that a `defer` can make calls, and gives what `end_cleanup` needs. */
  | "begin_cleanup"
  | "end_cleanup"
  /** Stops a panic and gives it. Gives null for a cancellation, which goes on unwinding. */
  | "stop_panic";

const PURE = [
  "copy",
  "not",
  "equal",
  "not_equal",
  "less",
  "less_or_equal",
  "greater",
  "greater_or_equal",
  "bit_and",
  "bit_or",
  "bit_xor",
  // For Floats, and for Ints that are known not to overflow.
  "plain_add",
  "plain_subtract",
  "plain_multiply",
  "plain_divide",
  "plain_negate",
  "float_remainder",
  "string_equals",
  "string_order",
  "null_pointer",
  "is_null",
  "list_length",
  "string_length",
  "string_byte",
  "bytes_length",
  "bytes_byte",
  "int_to_float",
  "float_to_int",
  "float_to_bits",
  "float_from_bits",
  "float_sqrt",
  "wrapping_add",
  "wrapping_sub",
  "wrapping_mul",
  "add_overflows",
  "sub_overflows",
  "mul_overflows",
  "shift_right_logical",
] as const;

const CHECKED = [
  "add",
  "subtract",
  "multiply",
  "divide",
  "remainder",
  "negate",
  "shift_left",
  "shift_right",
  "check_index",
  "check_stack",
  "raise_panic",
  "resume_panic",
] as const;

const INTRINSIC_EFFECTS = [
  "replace",
  "take",
  "vacant",
  "start_task",
  "list_with_capacity",
  "list_filled",
  "list_reserve",
  "list_push",
  "list_pop",
  "list_insert",
  "list_remove",
  "list_truncate",
  "list_swap",
  "bytes_set",
  "bytes_push",
  "bytes_append",
] as const;

const pure: ReadonlySet<string> = new Set(PURE);
const checked: ReadonlySet<string> = new Set(CHECKED);
const intrinsicEffects: ReadonlySet<string> = new Set(INTRINSIC_EFFECTS);

export function isPure(name: string): name is Pure {
  return pure.has(name);
}

export function isChecked(name: string): name is Checked {
  return checked.has(name);
}

/** These change their first operand in place, and follow an `unshare` of it. */
export function needsUnsharedList(name: string): boolean {
  return ["list_pop", "list_remove", "list_truncate", "list_swap"].includes(name);
}

/** Whether the intrinsic of this name is a single instruction of the same name. */
export function isPrimitiveIntrinsic(name: string): name is Pure | Effect {
  return pure.has(name) || intrinsicEffects.has(name);
}
