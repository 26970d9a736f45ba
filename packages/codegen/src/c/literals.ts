import type { hir } from "@nexacore/semantics";

const SMALLEST_INT = -(2n ** 63n);
const LARGEST_C_INT = 2n ** 31n - 1n;

/** Printable ASCII, less the quote, the backslash, and the `?` that could start a trigraph. */
const PLAIN_TEXT = /^[ !#->@-[\]-~]*$/;

export interface CString {
  readonly literal: string;
  /** In bytes. */
  readonly length: number;
}

export function cString(text: string): CString {
  if (PLAIN_TEXT.test(text)) return { literal: `"${text}"`, length: text.length };
  const bytes = new TextEncoder().encode(text);
  let escaped = "";
  for (const byte of bytes) {
    const character = String.fromCharCode(byte);
    // Three octal digits end an escape by themselves, whatever follows.
    escaped += PLAIN_TEXT.test(character) ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  }
  return { literal: `"${escaped}"`, length: bytes.length };
}

export function cScalar(value: Exclude<hir.Scalar, string>): string {
  if (typeof value === "bigint") return cInteger(value);
  if (typeof value === "number") return cFloat(value);
  return value ? "1" : "0";
}

function cInteger(value: bigint): string {
  // C reads `-9223372036854775808` as the negation of a number that is too large.
  if (value === SMALLEST_INT) return "(-9223372036854775807L - 1)";
  if (value < 0n) return `(-${cInteger(-value)})`;
  return value > LARGEST_C_INT ? `${value}L` : `${value}`;
}

function cFloat(value: number): string {
  // Division is the one spelling of these that tcc too accepts in static data.
  if (Number.isNaN(value)) return "(0.0 / 0.0)";
  if (!Number.isFinite(value)) return `(${Math.sign(value)}.0 / 0.0)`;
  if (value < 0 || Object.is(value, -0)) return `(-${cFloat(-value)})`;
  const text = String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}
