import type { Database } from "@nexacore/query";
import {
  type FileRange,
  functionSignature,
  HAS_ERROR,
  type ItemFacts,
  itemFacts,
  showType,
} from "@nexacore/semantics";
import type { Expression, Pattern, SyntaxNode } from "@nexacore/syntax";
import { type ItemSource, single, sourcesIn } from "../source/item-source.ts";
import { contains, forEachNode } from "../source/nodes.ts";

export interface InlayHint {
  readonly offset: number;
  /** Valid source if typed at `offset`, or near enough: `: Int` after a name, `times:` before a value. */
  readonly label: string;
  readonly kind: "type" | "parameter";
}

export function inlayHints(db: Database, range: FileRange): InlayHint[] {
  return sourcesIn(db, range.module)
    .filter((source) => {
      const { start, end } = source.rangeOf(source.whole);
      return start <= range.end && range.start <= end;
    })
    .flatMap((source) => {
      const facts = itemFacts(db, source.id);
      return [...typeHints(source, facts), ...parameterHints(db, source, facts)];
    })
    .filter(({ offset }) => range.start <= offset && offset <= range.end)
    .sort((left, right) => left.offset - right.offset);
}

function typeHints(source: ItemSource, facts: ItemFacts): InlayHint[] {
  const patterns: Pattern[] = [];
  forEachNode(source.tree, (node) => patterns.push(...untypedPatternsOf(node)));
  return facts.locals
    .map(({ local }) => local)
    .filter(({ at }) => patterns.some((pattern) => contains(pattern, at)))
    .filter(({ name, type }) => name !== "" && !(type.flags & HAS_ERROR))
    .map(({ at, type }) => ({
      offset: source.rangeOf(single(at)).end,
      label: `: ${showType(type)}`,
      kind: "type",
    }));
}

function untypedPatternsOf(node: SyntaxNode): Pattern[] {
  if (node.kind === "for") return [node.pattern];
  if (node.kind === "let") return node.type || showsItsType(node.value) ? [] : [node.pattern];
  if (node.kind !== "closure") return [];
  return node.parameters.filter(({ type }) => !type).map(({ pattern }) => pattern);
}

function showsItsType(value: Expression): boolean {
  return ["struct", "string", "bool", "closure"].includes(value.kind);
}

/** One argument needs no label, and neither does one that is already named after its parameter. */
function parameterHints(db: Database, source: ItemSource, facts: ItemFacts): InlayHint[] {
  return facts.calls.flatMap(({ node, callee, hasReceiver }) => {
    if (callee.kind !== "function" || node.args.length < 2) return [];
    const parameters = functionSignature(db, callee.item).parameters.slice(hasReceiver ? 1 : 0);
    return node.args.flatMap((argument, index): InlayHint[] => {
      const name = parameters[index]?.name;
      if (!name || argument.name || argument.value.kind === "error") return [];
      const lastWord = source.wordAt(argument.to - 1);
      if (lastWord.toLowerCase().endsWith(name)) return [];
      return [{ offset: source.rangeOf(argument).start, label: `${name}:`, kind: "parameter" }];
    });
  });
}
