import { type ItemId, itemId, memberId, moduleId, STANDARD_PACKAGE } from "./ids.ts";

/** `standardItem("core/list", "List")` */
export function standardItem(file: string, name: string): ItemId {
  return itemId(moduleId(STANDARD_PACKAGE, `${file}.nx`), name);
}

function method(file: string, owner: string, name: string): ItemId {
  return memberId(standardItem(file, owner), name);
}

/** The parts of the standard library that the compiler itself refers to. */
export const known = {
  int: standardItem("core/int", "Int"),
  float: standardItem("core/float", "Float"),
  bool: standardItem("core/bool", "Bool"),
  string: standardItem("core/string", "String"),
  bytes: standardItem("core/bytes", "Bytes"),
  list: standardItem("core/list", "List"),
  map: standardItem("core/map", "Map"),
  set: standardItem("core/set", "Set"),
  range: standardItem("core/range", "Range"),
  option: standardItem("core/option", "Option"),
  result: standardItem("core/result", "Result"),
  appError: standardItem("core/error", "AppError"),
  decimal: standardItem("core/decimal", "Decimal"),
  duration: standardItem("core/time/duration", "Duration"),
  ordering: standardItem("core/compare", "Ordering"),

  eq: standardItem("core/compare", "Eq"),
  ord: standardItem("core/compare", "Ord"),
  hash: standardItem("core/hash", "Hash"),
  show: standardItem("core/show", "Show"),
  iterator: standardItem("core/iterator", "Iterator"),
  from: standardItem("core/convert", "From"),
  fromFailure: standardItem("core/convert", "FromFailure"),
  drop: standardItem("core/intrinsics", "Drop"),
  pointer: standardItem("core/intrinsics", "Pointer"),
  cPointer: standardItem("core/c", "Pointer"),

  equals: method("core/compare", "Eq", "eq"),
  compare: method("core/compare", "Ord", "compare"),
  toString: method("core/show", "Show", "to_string"),
  repr: method("core/show", "Show", "repr"),
  hashOf: method("core/hash", "Hash", "hash"),
  combineHashes: standardItem("core/hash", "combine"),
  next: method("core/iterator", "Iterator", "next"),
  convert: method("core/convert", "From", "from"),
  convertFailure: method("core/convert", "FromFailure", "from_failure"),
  destroy: method("core/intrinsics", "Drop", "drop"),
  identity: standardItem("core/convert", "identity"),

  bytesAt: method("core/bytes", "Bytes", "at"),
  bytesSet: method("core/bytes", "Bytes", "set"),
  listSlice: method("core/list", "List", "slice"),
  mapNew: method("core/map", "Map", "new"),
  mapInsert: method("core/map", "Map", "insert"),
  mapPositionOf: method("core/map", "Map", "position_of"),

  assert: standardItem("core/panic", "assert"),
  comparisonFailed: standardItem("core/panic", "comparison_failed"),
  formatInt: standardItem("core/format", "format_int"),
  formatFloat: standardItem("core/format", "format_float"),
  formatDecimal: standardItem("core/decimal", "format_decimal"),
  formatText: standardItem("core/format", "format_text"),
  reportFailure: standardItem("core/entry", "report_failure"),
  constraintFailed: standardItem("core/panic", "constraint_failed"),

  json: standardItem("core/json", "Json"),
  encode: standardItem("core/encode", "Encode"),
  decode: standardItem("core/decode", "Decode"),
  hasSchema: standardItem("json", "HasSchema"),
  jsonField: method("core/json", "Json", "field"),
  jsonItem: method("core/json", "Json", "item"),
  jsonNull: standardItem("core/json", "json_null"),
  jsonArray: standardItem("core/json", "json_array"),
  jsonObject: standardItem("core/json", "json_object"),
  toJson: standardItem("core/json", "to_json"),

  generate: standardItem("testing", "Generate"),
  generateValue: method("testing", "Generate", "generate"),
  testSource: standardItem("testing/source", "Source"),
  sourceUpTo: method("testing/source", "Source", "up_to"),
  sourceEnter: method("testing/source", "Source", "enter"),
  sourceLeave: method("testing/source", "Source", "leave"),
  sourceBlame: method("testing/source", "Source", "blame"),
  sourceSuggest: method("testing/source", "Source", "suggest"),
  checkProperty: standardItem("testing/internal/property", "check"),

  loadVariable: standardItem("repl/internal/variables", "load"),
  storeVariable: standardItem("repl/internal/variables", "store"),
  showValue: standardItem("repl/internal/variables", "show"),

  task: standardItem("async/task", "Task"),
  startTask: standardItem("async/task", "start"),
  runMain: standardItem("async/task", "run_main"),
} as const;

/** The positions of the variants in `Option` and `Result`. */
export const SOME = 0;
export const NONE = 1;
export const OK = 0;
export const ERR = 1;
