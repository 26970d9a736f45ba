import type { Database } from "@nexacore/query";
import {
  type FileRange,
  type ItemId,
  type ModuleId,
  moduleOutline,
  type OutlineEntry,
  parseFile,
} from "@nexacore/semantics";
import {
  type Declaration,
  docComment,
  type SourceFile,
  type Span,
  spanRange,
  tokenText,
} from "@nexacore/syntax";
import { contains, type Tree, treeOf } from "./nodes.ts";
import { previousWithText, spellTokens } from "./tokens.ts";

/** An item where it stands now. It turns the item's own token numbers into offsets and text. */
export class ItemSource {
  readonly id: ItemId;
  readonly declaration: Declaration;

  constructor(
    readonly file: SourceFile,
    readonly entry: OutlineEntry,
  ) {
    this.id = entry.id;
    this.declaration = entry.declaration;
  }

  get tree(): Tree {
    return treeOf(this.file, this.declaration);
  }

  /** All of the declaration, up to its last visible token. */
  get whole(): Span {
    return this.spanUpTo(this.declaration.endToken);
  }

  /** The header, with the colon before the body. */
  get head(): Span {
    return this.spanUpTo(this.declaration.headerEndToken);
  }

  /** Gives the item's own number for a token of the file. */
  relative(token: number): number {
    return token - this.declaration.firstToken;
  }

  rangeOf(span: Span): FileRange {
    return { module: this.id.module, ...spanRange(this.file, this.declaration.firstToken, span) };
  }

  wordAt(token: number): string {
    return tokenText(this.file, this.declaration.firstToken + token).normalize();
  }

  spell({ from, to }: Span): string {
    const { firstToken } = this.declaration;
    return spellTokens(this.file, firstToken + from, firstToken + to);
  }

  documentationOf(span: Span): string {
    return docComment(this.file, this.declaration.firstToken + span.from);
  }

  private spanUpTo(endToken: number): Span {
    return { from: 0, to: this.relative(previousWithText(this.file, endToken) + 1) };
  }
}

export function sourceOf(db: Database, item: ItemId): ItemSource | null {
  const entry = moduleOutline(db, item.module).get(item.path);
  return entry ? new ItemSource(parseFile(db, item.module), entry) : null;
}

/** In source order, each owner before its members. */
export function sourcesIn(db: Database, module: ModuleId): ItemSource[] {
  const file = parseFile(db, module);
  return [...moduleOutline(db, module).values()].map((entry) => new ItemSource(file, entry));
}

/** The innermost item that holds a token of the file: a method or a `where` clause, if any does. */
export function sourceAt(db: Database, module: ModuleId, token: number): ItemSource | null {
  return sourcesIn(db, module).findLast((source) => holds(source, token)) ?? null;
}

function holds(source: ItemSource, token: number): boolean {
  const { header, firstToken, endToken } = source.declaration;
  const { constrainedField } = source.entry;
  if (constrainedField === null || header.kind !== "struct") {
    return firstToken <= token && token < endToken;
  }
  const clause = header.fields[constrainedField]?.constraint;
  return clause ? contains(clause, source.relative(token)) : false;
}

export function single(token: number): Span {
  return { from: token, to: token + 1 };
}
