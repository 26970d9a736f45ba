/** Spells defaults and constants by their values, so that `1 << 10`, `1024` and `KIB` are the same. */
import type { Database } from "@nexacore/query";
import {
  checkItem,
  foldExpression,
  functionSignature,
  type hir,
  type ItemId,
  itemSummary,
  moduleOutline,
  parseFile,
  standardItem,
} from "@nexacore/semantics";
import { isLayout, type Span, tokenEnd, tokenStart, tokenText } from "@nexacore/syntax";

const MICROSECONDS: ReadonlyMap<string, bigint> = new Map(
  Object.entries({
    micros: 1n,
    millis: 1_000n,
    seconds: 1_000_000n,
    minutes: 60_000_000n,
    hours: 3_600_000_000n,
    days: 86_400_000_000n,
  }).map(([unit, length]) => [standardItem("core/time", unit).key, length]),
);

/** Of a function's parameter or a struct's field. Null if it has none. */
export function spellDefault(db: Database, item: ItemId, index: number): string | null {
  const header = itemSummary(db, item)?.header;
  const slots =
    header?.kind === "function"
      ? header.parameters
      : header?.kind === "struct"
        ? header.fields
        : [];
  const written = slots[index]?.defaultValue;
  if (!written) return null;
  return (
    evaluate(db, item, checkItem(db, item).defaults[index]?.value) ?? spellSource(db, item, written)
  );
}

export function spellConstant(db: Database, item: ItemId): string {
  const header = itemSummary(db, item)?.header;
  if (header?.kind !== "constant") return "_";
  return evaluate(db, item, checkItem(db, item).body?.value) ?? spellSource(db, item, header.value);
}

/** A part of the item's header, as it would be written on one line and without comments. */
export function spellSource(db: Database, item: ItemId, { from, to }: Span): string {
  const file = parseFile(db, item.module);
  const first = moduleOutline(db, item.module).get(item.path)?.declaration.firstToken ?? 0;
  let text = "";
  let previousEnd = Number.POSITIVE_INFINITY;
  for (let token = first + from; token < first + to; token++) {
    if (isLayout(file.tokens.kinds[token] ?? 0)) continue;
    const word = tokenText(file, token).replace(/\r?\n/g, "\\n");
    const hasGap = tokenStart(file, token) > previousEnd;
    if (/^[)\]}]$/.test(word)) text = text.replace(/,$/, "");
    else if (hasGap && word !== "." && !/[([{]$/.test(text)) text += " ";
    text += word;
    previousEnd = tokenEnd(file, token);
  }
  return text;
}

/** Null unless it is made of numbers, Bools, Strings and calls that take only those. */
function evaluate(db: Database, item: ItemId, node: hir.Expression | undefined): string | null {
  if (!node) return null;
  const scalar = foldExpression(db, item, node);
  if (typeof scalar === "string") return JSON.stringify(scalar);
  if (scalar !== undefined) return String(scalar);
  if (node.kind === "constant") return spellConstant(db, node.item);
  if (node.kind !== "call") return null;

  const { parameters } = functionSignature(db, node.callee.item);
  const given = node.args.filter(({ value }) => value.kind !== "default");
  const values = given.map(({ value }) => evaluate(db, item, value));
  if (values.length === 0 || values.includes(null)) return null;
  const unit = MICROSECONDS.get(node.callee.item.key);
  const count = values[0] ?? "";
  if (unit && /^-?\d+$/.test(count)) return `${BigInt(count) * unit} microseconds`;
  const labelled = given.map(({ index }, at) => `${parameters[index]?.name}: ${values[at]}`);
  return `${node.callee.item.path}(${labelled.sort().join(", ")})`;
}
