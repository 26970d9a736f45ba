import { isUtf8 } from "node:buffer";

export interface DecodedText {
  /** Without a byte-order mark. With a problem, the best guess, for showing the line. */
  readonly text: string;
  readonly problem: ReadProblem | null;
}

export interface ReadProblem {
  readonly code: string;
  readonly message: string;
  readonly offset: number;
  readonly notes: readonly string[];
}

/** Reads UTF-8, or UTF-16 with a byte-order mark. Anything else is named, never guessed at. */
export function decodeText(bytes: Buffer): DecodedText {
  if (isPlainUtf8(bytes))
    return { text: withoutByteOrderMark(bytes.toString("utf8")), problem: null };
  const start = bytes.subarray(0, 4).toString("hex");
  if (start === "fffe0000" || start === "0000feff") return refuse("", 0, "this file is UTF-32");
  if (start.startsWith("fffe")) return decodeUtf16(bytes, "utf-16le");
  if (start.startsWith("feff")) return decodeUtf16(bytes, "utf-16be");
  if (looksLikeUtf16(bytes)) {
    return refuse("", 0, "this file seems to be UTF-16 without a byte-order mark");
  }
  return refuseLegacyEncoding(bytes);
}

/** Far cheaper than decoding, and true of nearly every file. */
export function isPlainUtf8(bytes: Buffer): boolean {
  return isUtf8(bytes) && !looksLikeUtf16(bytes);
}

export function withoutByteOrderMark(text: string): string {
  return text.replace(/^\uFEFF+/, "");
}

function looksLikeUtf16(bytes: Buffer): boolean {
  return bytes.length >= 2 && (bytes[0] === 0) !== (bytes[1] === 0);
}

function decodeUtf16(bytes: Buffer, encoding: "utf-16le" | "utf-16be"): DecodedText {
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), problem: null };
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    return refuse(text, text.indexOf("\uFFFD"), "this file is damaged UTF-16");
  }
}

function refuseLegacyEncoding(bytes: Buffer): DecodedText {
  const lossy = bytes.toString("utf8");
  // The first bad byte is where the lossy text, encoded again, departs from the file.
  let firstBadByte = Buffer.from(lossy).findIndex((byte, index) => byte !== bytes[index]);
  while (!isUtf8(bytes.subarray(0, firstBadByte))) firstBadByte--;
  const byte = bytes.readUInt8(firstBadByte).toString(16).toUpperCase();
  const offset = withoutByteOrderMark(bytes.toString("utf8", 0, firstBadByte)).length;
  const message = `this file is not UTF-8: the byte 0x${byte} suggests Windows-1252 or another code page`;
  return refuse(withoutByteOrderMark(lossy), offset, message);
}

function refuse(text: string, offset: number, message: string): DecodedText {
  return { text, problem: { code: "E0910", message, offset, notes: ["save the file as UTF-8"] } };
}
