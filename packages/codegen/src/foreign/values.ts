/** How one value crosses the border with C. Every check comes before any conversion. */
import { type ForeignType, NONE, SOME } from "@nexacore/semantics";
import type { Needs } from "../c/fragment.ts";
import { cString } from "../c/literals.ts";
import { cType, memberPath } from "../c/types.ts";
import type { Layout } from "../specialise/layout.ts";

/** The part of the runtime that holds the checks. */
export const FOREIGN_COMPONENT = "ffi";

/** For a 64-bit Linux, where a `long` is as wide as an Int and a `size_t`. */
export const C_TYPES: Readonly<Record<ForeignType, string>> = {
  Void: "void",
  Int: "int64_t",
  Float: "double",
  Bool: "bool",
  String: "const char *",
  "Option<String>": "const char *",
  Bytes: "const unsigned char *",
  Pointer: "void *",
  "Option<Pointer>": "void *",
  CChar: "signed char",
  CUChar: "unsigned char",
  CShort: "short",
  CUShort: "unsigned short",
  CInt: "int",
  CUInt: "unsigned",
  CLong: "long",
  CULong: "unsigned long",
  CSize: "unsigned long",
  CFloat: "float",
};

const LARGEST_INT = "9223372036854775807L";

/** The Ints that each type can hold, where that is not all of them. */
const RANGES: Readonly<Partial<Record<ForeignType, string>>> = {
  CChar: "-128, 127",
  CUChar: "0, 255",
  CShort: "-32768, 32767",
  CUShort: "0, 65535",
  CInt: "-2147483648L, 2147483647",
  CUInt: "0, 4294967295L",
  CULong: `0, ${LARGEST_INT}`,
  CSize: `0, ${LARGEST_INT}`,
};

export interface Crossing {
  readonly type: ForeignType;
  readonly layout: Layout;
  /** For a panic's message: "the result of `getenv`". */
  readonly subject: string;
}

/** A condition that starts a panic, and is true, if C cannot be given the value. */
export function refusedByC({ type, subject }: Crossing, value: string): string | null {
  const { literal } = cString(subject);
  if (isText(type)) return `nx_c_holds_nul(${value}, ${literal})`;
  const range = RANGES[type];
  return range ? `nx_c_is_outside(${value}, ${range}, ${literal})` : null;
}

/** Likewise for a value that comes from C. */
export function refusedFromC({ type, subject }: Crossing, value: string): string | null {
  const { literal } = cString(subject);
  if (isText(type)) return `nx_c_is_bad_text(${value}, ${type !== "String"}, ${literal})`;
  const canExceedInt = type === "CULong" || type === "CSize";
  return canExceedInt ? `nx_c_exceeds_int(${value}, ${literal})` : null;
}

/** Text and bytes are lent, not copied. */
export function toC(needs: Needs, { type, layout }: Crossing, value: string): string {
  if (isText(type)) return `(${value} ? ${value}->bytes : NX_NULL)`;
  if (type === "Bytes") return `(unsigned char *)${value}->bytes`;
  if (type !== "Option<Pointer>") return `(${C_TYPES[type]})${value}`;
  return `(${value}._tag == ${SOME} ? ${value}.${memberPath(needs.db, layout, SOME, 0)} : NX_NULL)`;
}

/** A statement that gives `place` a value of its own. Bytes need a length, and are not for here. */
export function fromC(needs: Needs, crossing: Crossing, value: string, place: string): string {
  const { type, layout } = crossing;
  if (isText(type)) return `${place} = ${value} ? nx_string_from_c(${value}) : NX_NULL;`;
  if (type !== "Option<Pointer>") return `${place} = (${cType(needs, layout)})${value};`;
  const content = `${place}.${memberPath(needs.db, layout, SOME, 0)}`;
  return `${place}._tag = ${value} ? ${SOME} : ${NONE}; ${content} = ${value};`;
}

export function isText(type: ForeignType): boolean {
  return type === "String" || type === "Option<String>";
}

/** `if (a || b) otherwise`, for those of the conditions that exist. */
export function onRefusal(conditions: readonly (string | null)[], otherwise: string): string {
  const present = conditions.filter((condition) => condition !== null);
  return present.length > 0 ? `if (${present.join(" || ")}) ${otherwise}` : "";
}

export function functionText(header: string, statements: readonly string[]): string {
  const lines = statements.filter((each) => each !== "").map((each) => `  ${each}\n`);
  return `${header} {\n${lines.join("")}}\n`;
}
