import type { Database } from "@nexacore/query";
import {
  type FileRange,
  isNamed,
  itemFacts,
  known,
  signature,
  type Type,
} from "@nexacore/semantics";
import type { Edit, Match } from "@nexacore/syntax";
import { typeOfExpression } from "../entities/expression-types.ts";
import { type ItemSource, single, sourcesIn } from "../source/item-source.ts";
import { afterComment, indentationAt, indentationStep } from "../source/lines.ts";
import { forEachNode } from "../source/nodes.ts";
import { type ActionProvider, type CodeAction, diagnosticAt, insertion } from "./action.ts";

export const addMatchArms: ActionProvider = (db, request) => {
  const actions: CodeAction[] = [];
  for (const source of sourcesIn(db, request.module)) {
    if (!request.isSelected(source.rangeOf(source.whole))) continue;
    forEachNode(source.tree, (node) => {
      if (node.kind !== "match") return;
      const head = source.rangeOf({ from: node.from, to: node.subject.to });
      const patterns = request.isSelected(head) ? missingPatterns(db, source, node) : [];
      if (patterns.length === 0) return;
      actions.push({
        title: "Add the missing arms",
        edits: [insertArms(source, node, patterns)],
        answers: diagnosticAt(request, "E0501", head),
      });
    });
  }
  return actions;
};

/** A `match` with no arms yet is a syntax error, about which the checker keeps quiet. */
function missingPatterns(db: Database, source: ItemSource, node: Match): readonly string[] {
  const facts = itemFacts(db, source.id);
  if (node.arms.length > 0) {
    return facts.missingArms.find(({ at }) => at.from === node.from)?.patterns ?? [];
  }
  const type = typeOfExpression(facts, node.subject);
  return type ? allPatterns(db, type) : [];
}

function allPatterns(db: Database, type: Type): string[] {
  if (isNamed(type, known.bool)) return ["true", "false"];
  const found = type.kind === "named" ? signature(db, type.item) : null;
  if (found?.kind !== "enum") return ["_"];
  return found.variants.map(({ name, fields }) =>
    fields.length > 0 ? `${name}(${fields.map(() => "_").join(", ")})` : name,
  );
}

function insertArms(source: ItemSource, node: Match, patterns: readonly string[]): Edit<FileRange> {
  const { text } = source.file;
  const last = node.arms.at(-1);
  const indentation = last
    ? indentationAt(text, source.rangeOf(last).start)
    : indentationAt(text, source.rangeOf(node).start) + indentationStep(text);
  const arms = patterns
    .map((each) => `\n${indentation}${each} => panic("not handled yet")`)
    .join("");
  const colon = single(node.subject.to);
  if (!last && source.spell(colon) !== ":") {
    return insertion(source.id.module, source.rangeOf(node.subject).end, `:${arms}`);
  }
  return insertion(source.id.module, afterComment(text, source.rangeOf(last ?? colon).end), arms);
}
