/**
 * Where a word is missing, the tree has a hole or has lost the whole line. So completion parses the
 * text with a made-up word at the cursor, and checks that one item, outside the graph.
 */
import type { Database } from "@nexacore/query";
import {
  factsOfSyntax,
  type ItemFacts,
  type ItemSyntax,
  itemSyntax,
  type ModuleId,
  sourceText,
} from "@nexacore/semantics";
import {
  type Declaration,
  parse,
  parseBody,
  type SourceFile,
  Token,
  tokenEnd,
  tokenStart,
} from "@nexacore/syntax";
import { sourcesIn } from "../source/item-source.ts";
import { contains } from "../source/nodes.ts";
import { type FilePosition, tokenBefore, tokenKind } from "../source/tokens.ts";

const FILLER = "fillerAtTheCursor";

export interface Draft {
  readonly module: ModuleId;
  readonly file: SourceFile;
  /** The token of the word under the cursor, counted from the start of the file. */
  readonly word: number;
  /** The innermost declaration that holds the word. */
  readonly declaration: Declaration | null;
  /** Null where only the made-up word makes it an item. */
  readonly item: DraftItem | null;
}

export interface DraftItem {
  readonly syntax: ItemSyntax;
  readonly facts: ItemFacts;
  /** The word's token, counted from the start of the item. */
  readonly word: number;
}

/** Null in a comment, in a number and in a string's text. */
export function draftAt(db: Database, { module, offset }: FilePosition): Draft | null {
  const text = sourceText(db, module) ?? "";
  const [before, after] = [text.slice(0, offset), text.slice(offset)];
  let file = parse(before + FILLER + after);
  const isInText = tokenKind(file, tokenBefore(file, offset + 1)) === Token.StringText;
  // Until its brace is closed, an interpolation is part of the string's text.
  if (isInText && /\{[^\s"{}]*$/.test(before)) file = parse(`${before}${FILLER}}${after}`);
  const word = tokenBefore(file, offset + 1);
  if (tokenKind(file, word) !== Token.Name || tokenEnd(file, word) <= offset) return null;
  const declaration = declarationAround(file.declarations, word);
  const item = declaration && checkDraft(db, module, file, declaration, word);
  return { module, file, word, declaration, item };
}

function declarationAround(
  declarations: readonly Declaration[],
  token: number,
): Declaration | null {
  const found = declarations.find((each) => each.firstToken <= token && token < each.endToken);
  return found ? (declarationAround(found.members, token) ?? found) : null;
}

function checkDraft(
  db: Database,
  module: ModuleId,
  file: SourceFile,
  declaration: Declaration,
  fileWord: number,
): DraftItem | null {
  const { firstToken, header } = declaration;
  const word = fileWord - firstToken;
  const fields = header.kind === "struct" ? header.fields : [];
  const clause = fields.findIndex(({ constraint }) => constraint && contains(constraint, word));
  // The item starts before the cursor, so it starts at the same offset in both texts.
  const original = sourcesIn(db, module).find(
    (source) =>
      source.rangeOf(source.head).start === tokenStart(file, firstToken) &&
      source.declaration.header.kind === header.kind &&
      (source.entry.constrainedField ?? -1) === clause,
  );
  const saved = original && itemSyntax(db, original.id);
  if (!saved) return null;
  // Marked as damaged, so that the checker does not search for what the made-up word could mean.
  const syntax = { ...saved, header, body: parseBody(file, declaration).body, isDamaged: true };
  return { syntax, facts: factsOfSyntax(db, syntax), word };
}
