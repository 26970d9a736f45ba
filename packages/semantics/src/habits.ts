/** What people who come from Python, Rust, Go or JavaScript write, and what NexaCore calls it. */

function table(spellings: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(spellings).flatMap(([ours, theirs]) =>
      theirs.split(" ").map((habit) => [habit, ours] as const),
    ),
  );
}

export const VALUE_HABITS = table({
  none: "None null nil undefined",
  true: "True",
  false: "False",
  some: "Some",
  ok: "Ok",
  err: "Err",
  print: "println puts",
  eprint: "eprintln",
  self: "this",
});

/** Functions elsewhere that are methods here: `len(xs)` is `xs.len()`. */
export const FUNCTION_HABITS = table({
  len: "len",
  to_string: "str",
  to_int: "int",
  to_float: "float",
  abs: "abs",
  sum: "sum",
  round: "round",
  sorted: "sorted",
  reversed: "reversed",
  enumerate: "enumerate",
});

export const TYPE_HABITS = table({
  Int: "int i8 i16 i32 i64 u8 u16 u32 u64 usize isize int32 int64 Integer",
  Float: "float f32 f64 float64 double Double",
  Bool: "bool boolean Boolean",
  String: "str string Str",
  Bytes: "bytes",
  Void: "None void Unit",
  List: "list Vec Array",
  Map: "dict Dict HashMap BTreeMap",
  Set: "set HashSet",
  Option: "Optional",
  Show: "Display Debug ToString",
  Eq: "PartialEq",
  Ord: "PartialOrd",
});

export const METHOD_HABITS = table({
  push: "append",
  len: "length size",
  to_upper: "upper to_uppercase toUpperCase",
  to_lower: "lower to_lowercase toLowerCase",
  trim: "strip",
  trim_start: "lstrip",
  trim_end: "rstrip",
  lines: "splitlines",
  entries: "items",
  or: "unwrap_or",
  or_else: "unwrap_or_else",
  or_fail: "ok_or",
  insert: "add put",
  contains: "includes has contains_key",
  fold: "reduce",
  to_int: "parse",
});
