/** JSON as the compiler builds it. A bigint keeps a 64-bit bound or default exact. */
export type JsonValue = null | boolean | number | bigint | string | JsonValue[] | JsonObject;

/** An undefined entry is left out. */
export interface JsonObject {
  [key: string]: JsonValue | undefined;
}

/** Compact, unless `indent` is given. */
export function printJson(value: JsonValue, indent = "", margin = "\n"): string {
  if (typeof value === "bigint") return String(value);
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const inner = margin + indent;
  const parts = Array.isArray(value)
    ? value.map((item) => printJson(item, indent, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined
          ? []
          : [`${JSON.stringify(key)}:${indent && " "}${printJson(item, indent, inner)}`],
      );
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  if (!indent || parts.length === 0) return `${open}${parts.join(",")}${close}`;
  return `${open}${inner}${parts.join(`,${inner}`)}${margin}${close}`;
}

/** Null unless `text` is a JSON object. */
export function parseJsonObject(text: string): JsonObject | null {
  try {
    const value: JsonValue = JSON.parse(text);
    return typeof value === "object" && !Array.isArray(value) ? value : null;
  } catch {
    return null;
  }
}
