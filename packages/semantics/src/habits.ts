/** What people who come from Python, Rust, Go or JavaScript write, and what NexaCore calls it. */

type Spellings = Readonly<Record<string, string>>;

function pairs(spellings: Spellings): (readonly [habit: string, ours: string])[] {
  return Object.entries(spellings).flatMap(([ours, theirs]) =>
    theirs.split(" ").map((habit) => [habit, ours] as const),
  );
}

function table(spellings: Spellings): ReadonlyMap<string, string> {
  return new Map(pairs(spellings));
}

function alternatives(spellings: Spellings): ReadonlyMap<string, readonly string[]> {
  const found = new Map<string, string[]>();
  for (const [habit, ours] of pairs(spellings))
    found.set(habit, [...(found.get(habit) ?? []), ours]);
  return found;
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

/** One habit may have several spellings here, of which a type has at most one. */
export const METHOD_HABITS = alternatives({
  push: "append",
  len: "length size",
  to_upper: "upper to_uppercase toUpperCase",
  to_lower: "lower to_lowercase toLowerCase",
  trim: "strip",
  trim_start: "lstrip",
  trim_end: "rstrip",
  strip_prefix: "removeprefix",
  strip_suffix: "removesuffix",
  pad_start: "rjust zfill",
  pad_end: "ljust",
  lines: "splitlines",
  split_once: "partition",
  is_ascii_digit: "isdigit",
  is_ascii_alphabetic: "isalpha",
  is_ascii_alphanumeric: "isalnum",
  bytes: "encode as_bytes",
  to_text: "decode",
  to_hex: "hex hexdigest",
  entries: "items",
  or: "unwrap_or",
  or_else: "unwrap_or_else",
  or_fail: "ok_or",
  insert: "add put set",
  remove: "pop discard delete",
  contains: "includes has contains_key",
  index_of: "index",
  find: "index",
  fold: "reduce",
  drop: "skip",
  to_int: "parse",
  parse: "fromisoformat from_str",
  parse_as: "strptime",
  format: "strftime",
  to_string: "isoformat",
  unix_seconds: "timestamp",
  to_float_seconds: "total_seconds",
  as_string: "as_str",
  v4: "uuid4",
});

const NO_ITERATOR = "A List has `map`, `filter` and the rest itself, and each gives a List.";
const NO_COPY = "Assigning or passing a value already behaves as a copy.";
const VARIANT_NAME = "`.to_string()` gives a variant's name, and `match` gives its data.";

/** Advice on methods that NexaCore lacks. By `Type.name`, or by the name alone for any type. */
export const METHOD_ADVICE: ReadonlyMap<string, string> = new Map([
  ["String.join", 'The list comes first: `names.join(", ")`.'],
  ["String.format", 'Put values in a string with `"{value}"`.'],
  ["List.iter", NO_ITERATOR],
  ["List.into_iter", NO_ITERATOR],
  ["List.collect", NO_ITERATOR],
  ["Map.setdefault", "Use `map.update(key, initial, fn(var value) => ...)`."],
  ["Map.entry", "Use `map.update(key, initial, fn(var value) => ...)`."],
  ["enum.name", VARIANT_NAME],
  ["enum.value", VARIANT_NAME],
  ["clone", NO_COPY],
  ["copy", NO_COPY],
]);

/** Functions of the library's modules, which are suggested where the module has them. */
export const MODULE_HABITS = alternatives({
  encode: "dumps stringify",
  parse: "loads",
  warn: "warning",
  error: "exception critical",
  get: "getenv",
  now: "time utcnow",
  monotonic: "perf_counter",
  all: "gather",
  timeout: "wait_for",
  background: "create_task",
  int: "randint",
  create_folder: "mkdir makedirs",
  list: "listdir",
});

/** Calls of the library that would be right elsewhere, by name and number of arguments. */
export const CALL_ADVICE: ReadonlyMap<string, string> = new Map([
  ["print/0", 'An empty line is `print("")`.'],
  ["Map.get/2", "For a default, write `map.get(key).or(default)`."],
  ["String.split/0", "`split_whitespace()` gives the words."],
  ["String.split/2", "`split_once(separator)` splits at the first one."],
  ["String.trim/1", "`strip_prefix(text)` and `strip_suffix(text)` take other text off."],
  ["List.count/0", "`len()` counts all the items."],
  ["List.pop/1", "`remove(index)` takes out any item."],
  ["Float.round/1", "`round_to(places)` keeps digits behind the point."],
  ["min/1", "The smallest item of a list is `xs.min()`."],
  ["max/1", "The largest item of a list is `xs.max()`."],
]);
