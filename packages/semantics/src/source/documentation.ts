import { type Database, query } from "@nexacore/query";
import { docComment, type Span } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { parseFile } from "./files.ts";
import { moduleOutline } from "./outline.ts";

export interface Documentation {
  readonly own: string;
  /** Of each field of a struct, or each variant of an enum. */
  readonly members: readonly string[];
}

/** An item's `///` comments. A query, so that its dependents rerun only when these change. */
export const documentationOf = query(
  "documentationOf",
  (db: Database, item: ItemId): Documentation => {
    const declaration = moduleOutline(db, item.module).get(item.path)?.declaration;
    if (!declaration) return { own: "", members: [] };
    const { firstToken, header } = declaration;
    const file = parseFile(db, item.module);
    let members: readonly Span[] = [];
    if (header.kind === "struct") members = header.fields;
    if (header.kind === "enum") members = header.variants;
    return {
      own: docComment(file, firstToken),
      members: members.map((member) => docComment(file, firstToken + member.from)),
    };
  },
);
