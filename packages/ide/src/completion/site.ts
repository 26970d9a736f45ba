/** Tells what kind of word belongs where the cursor is. */
import type { Database } from "@nexacore/query";
import { type ItemId, lookUpName, type Type } from "@nexacore/semantics";
import {
  type Call,
  type Declaration,
  type Expression,
  type Name,
  type SyntaxNode,
  Token,
  tokenStart,
  type UseHeader,
} from "@nexacore/syntax";
import { type Entity, entityOfDefinition, entityOfReferent } from "../entities/entity.ts";
import { factOf, typeOfExpression } from "../entities/expression-types.ts";
import { indentationAt, lineStart } from "../source/lines.ts";
import { nodesAround, traitPathsOf, treeOf } from "../source/nodes.ts";
import { tokenKind } from "../source/tokens.ts";
import type { Draft, DraftItem } from "./draft.ts";

export type Site =
  /** The start of a top-level declaration. */
  | { readonly kind: "declaration" }
  /** The start of a method. `typed` is what the line has before the word, such as `fn `. */
  | { readonly kind: "method"; readonly owner: ItemId; readonly typed: string }
  | { readonly kind: "import"; readonly path: readonly string[]; readonly given: readonly string[] }
  /** After a value and a dot. */
  | { readonly kind: "member"; readonly type: Type }
  /** After a module, a type or a trait, and a dot. */
  | { readonly kind: "qualified"; readonly qualifier: Entity; readonly wants: Wanted }
  | { readonly kind: "type"; readonly wants: Wanted }
  /** Among the fields of a struct's literal or pattern. */
  | { readonly kind: "field"; readonly type: Type; readonly given: readonly string[] }
  | { readonly kind: "pattern"; readonly type: Type }
  | {
      readonly kind: "expression";
      readonly expected: Type | null;
      /** The call of which the word is a whole argument, and so could become a label. */
      readonly call: Call | null;
      readonly startsStatement: boolean;
    };

export type Wanted = "anything" | "type" | "trait" | "pattern";

/** Null where a new name is being chosen, about which there is nothing to suggest. */
export function siteOf(db: Database, draft: Draft): Site | null {
  const { file, declaration, item } = draft;
  const start = tokenStart(file, draft.word);
  const typed = file.text.slice(lineStart(file.text, start), start).trimStart();
  const isAtHead = /^((pub|priv|async|export|extern|fn)\s+)*$/.test(typed);
  if (isAtHead && indentationAt(file.text, start) === "" && !typed.includes("fn")) {
    return { kind: "declaration" };
  }
  if (!declaration) return null;
  const { header } = declaration;
  const word = draft.word - declaration.firstToken;
  if (header.kind === "use") return importSite(header, word);

  const nodes = nodesAround(treeOf(draft.file, declaration), word);
  if (nodes.length > 0) return siteAmong(db, draft, declaration, nodes);
  const hasMethods = header.kind === "impl" || header.kind === "trait";
  const owner = hasMethods ? item?.syntax.id : item?.syntax.owner;
  return owner && isAtHead ? { kind: "method", owner, typed } : null;
}

function importSite({ path, group }: UseHeader, word: number): Site | null {
  const names = (group ?? []).map((entry) => entry.name);
  if (![...path, ...names].some((name) => name.from === word)) return null;
  const before = path.filter((segment) => segment.from < word).map((segment) => segment.text);
  return { kind: "import", path: before, given: names.map((name) => name.text) };
}

function siteAmong(
  db: Database,
  draft: Draft,
  declaration: Declaration,
  nodes: readonly SyntaxNode[],
): Site | null {
  const [node, parent] = nodes;
  const word = draft.word - declaration.firstToken;
  const qualified = (path: readonly Name[], wants: Wanted): Site | null => {
    const qualifier = entityBefore(
      db,
      draft,
      path.findLast((name) => name.from < word),
    );
    return qualifier && { kind: "qualified", qualifier, wants };
  };
  if (node?.kind === "path") {
    const isTrait = parent?.kind === "dyn" || traitPathsOf(declaration.header).includes(node);
    // Until `for` is typed, the word after `impl` may be a trait or a type.
    const isUndecided = declaration.header.kind === "impl" && !declaration.header.trait && !parent;
    const wants = isTrait ? "trait" : "type";
    if (node.from !== word) return qualified(node.segments, wants);
    return { kind: "type", wants: isUndecided ? "anything" : wants };
  }
  const { item } = draft;
  if (!node || !item) return null;
  if (node.kind === "member") {
    const type = typeOfExpression(item.facts, node.target);
    return type ? { kind: "member", type } : qualified(lastNameOf(node.target), "anything");
  }
  const struct = node.kind === "struct" ? node : parent?.kind === "struct" ? parent : null;
  if (struct?.fields.some(({ name }) => name.from === word)) return fieldSite(item, struct);
  if (node.kind === "variant" || node.kind === "struct") {
    if (!node.path.some((name) => name.from === word)) return null;
    if (node.from !== word)
      return qualified(node.path, node.kind === "struct" ? "type" : "pattern");
    if (node.kind === "struct") return { kind: "type", wants: "type" };
  }
  const pattern = item.facts.patterns.findLast(({ at }) => at === node);
  if (pattern && isRefutablePosition(nodes)) return { kind: "pattern", type: pattern.type };
  if (pattern || item.facts.locals.some(({ local }) => local.at === word)) return null;
  if (tokenKind(draft.file, draft.word - 1) === Token.Dot) return null;
  return {
    kind: "expression",
    expected: factOf(item.facts, node)?.expected ?? null,
    call: callLabelledAt(node.kind === "name" ? parent : node, word),
    startsStatement: parent?.kind === "block" || node.kind === "block",
  };
}

function entityBefore(
  db: Database,
  { item, module }: Draft,
  name: Name | undefined,
): Entity | null {
  if (!name) return null;
  const referent = item?.facts.references.find(({ at }) => at.from === name.from)?.referent;
  if (item && referent) return entityOfReferent(db, item.syntax, referent);
  return entityOfDefinition(lookUpName(db, module, name.text));
}

function lastNameOf(node: Expression): Name[] {
  if (node.kind === "typeApplication") return lastNameOf(node.target);
  return node.kind === "name" ? [node] : node.kind === "member" ? [node.name] : [];
}

function fieldSite({ facts }: DraftItem, node: SyntaxNode & { kind: "struct" }): Site | null {
  const type = typeOfExpression(facts, node) ?? facts.patterns.find(({ at }) => at === node)?.type;
  return type ? { kind: "field", type, given: node.fields.map(({ name }) => name.text) } : null;
}

/** The patterns of `let`, `for` and a closure only bind new names. */
function isRefutablePosition(nodes: readonly SyntaxNode[]): boolean {
  const kinds = ["let", "for", "closure", "match", "if", "while"];
  const holder = nodes.find((node) => kinds.includes(node.kind));
  return holder?.kind === "match" || holder?.kind === "if" || holder?.kind === "while";
}

function callLabelledAt(node: SyntaxNode | undefined, word: number): Call | null {
  return node?.kind === "call" && node.args.some(({ from }) => from === word) ? node : null;
}
