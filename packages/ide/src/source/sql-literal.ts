import type { Database } from "@nexacore/query";
import { parseFile } from "@nexacore/semantics";
import { itemSql, type Literal, type LiteralMap, literalMapOf } from "@nexacore/sql";
import { Token } from "@nexacore/syntax";
import { sourceAt } from "./item-source.ts";
import { type FilePosition, tokenBefore, tokenKind } from "./tokens.ts";

export interface PlacedLiteral {
  readonly literal: Literal;
  readonly map: LiteralMap;
}

/** The `Sql` literal whose quotes the position lies between. */
export function literalAt(db: Database, { module, offset }: FilePosition): PlacedLiteral | null {
  const file = parseFile(db, module);
  const before = tokenBefore(file, offset);
  const opener = tokenKind(file, before) === Token.StringText ? before - 1 : before;
  const source =
    tokenKind(file, opener) === Token.StringStart ? sourceAt(db, module, opener) : null;
  const literal =
    source && itemSql(db, source.id).literals.find(({ at }) => at === source.relative(opener));
  return literal ? { literal, map: literalMapOf(db, literal) } : null;
}
