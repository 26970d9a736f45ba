import { type Database, query } from "@nexacore/query";
import { checkItem } from "../check/item.ts";
import type { ItemId } from "../ids.ts";
import { isEvaluable } from "../items/constant-references.ts";
import { signature } from "../items/lower-signature.ts";
import { ERROR, type Type } from "../types/type.ts";

export const constantType = query("constantType", (db: Database, item: ItemId): Type => {
  const found = signature(db, item);
  if (found.kind !== "constant") return ERROR;
  return (
    found.declaredType ??
    (isEvaluable(db, item) ? (checkItem(db, item).body?.returnType ?? ERROR) : ERROR)
  );
});
