import { type Database, neverEqual, query } from "@nexacore/query";
import type { FileRange, ModuleId } from "@nexacore/semantics";
import type { Span } from "@nexacore/syntax";
import { spellDeclaration } from "../entities/describe.ts";
import type { EntityKind } from "../entities/entity.ts";
import { type ItemSource, sourceOf, sourcesIn } from "../source/item-source.ts";

export type SymbolKind = EntityKind | "impl" | "test";

export interface DocumentSymbol {
  readonly name: string;
  readonly kind: SymbolKind;
  /** What follows the name in its declaration. */
  readonly detail: string;
  readonly range: FileRange;
  readonly nameRange: FileRange;
  readonly children: readonly DocumentSymbol[];
}

/** The file's outline. It needs only syntax, so no mistake elsewhere can spoil it. */
export const documentSymbols = query(
  "documentSymbols",
  (db: Database, module: ModuleId): readonly DocumentSymbol[] =>
    sourcesIn(db, module)
      .filter((source) => source.entry.owner === null)
      .flatMap((source) => symbolsOf(db, source)),
  { equals: neverEqual },
);

function symbolsOf(db: Database, source: ItemSource): DocumentSymbol[] {
  const { header } = source.declaration;
  const { owner, members, constrainedField } = source.entry;
  if (header.kind === "use" || constrainedField !== null) return [];
  const symbol = (
    kind: SymbolKind,
    name: Span & { readonly text: string },
    span: Span,
    detail: Span | null,
    children: readonly DocumentSymbol[] = [],
  ): DocumentSymbol[] => {
    if (name.text.trim() === "") return [];
    return [
      {
        name: name.text,
        kind,
        detail: detail ? spellDeclaration(source, detail) : "",
        range: source.rangeOf(span),
        nameRange: source.rangeOf(name),
        children,
      },
    ];
  };
  const methods = members
    .flatMap((member) => sourceOf(db, member) ?? [])
    .flatMap((member) => symbolsOf(db, member));

  switch (header.kind) {
    case "function": {
      const detail = { from: header.name.to, to: source.head.to };
      return symbol(owner ? "method" : "function", header.name, source.whole, detail);
    }
    case "struct": {
      const fields = header.fields.flatMap((each) => symbol("field", each.name, each, each.type));
      return symbol("struct", header.name, source.whole, null, fields);
    }
    case "enum": {
      const variants = header.variants.flatMap((each) =>
        symbol("variant", each.name, each, { from: each.name.to, to: each.to }),
      );
      return symbol("enum", header.name, source.whole, null, variants);
    }
    case "impl": {
      const name = { ...source.head, text: spellDeclaration(source, source.head) };
      return symbol("impl", name, source.whole, null, methods);
    }
    case "constant":
      return symbol("constant", header.name, source.whole, header.type);
    case "alias":
      return symbol("alias", header.name, source.whole, header.target);
    case "trait":
    case "test":
      return symbol(header.kind, header.name, source.whole, null, methods);
  }
}
