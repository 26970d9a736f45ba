import type { FileRange } from "@nexacore/semantics";
import { type Edit, tokenStart } from "@nexacore/syntax";
import { type UnwrittenMethod, unwrittenMethods } from "../entities/traits.ts";
import { type ItemSource, sourcesIn } from "../source/item-source.ts";
import { afterComment, indentationAt, indentationStep } from "../source/lines.ts";
import { type ActionProvider, diagnosticAt, insertion } from "./action.ts";

export const addTraitMethods: ActionProvider = (db, request) =>
  sourcesIn(db, request.module).flatMap((source) => {
    const head = source.rangeOf(source.head);
    if (source.declaration.header.kind !== "impl" || !request.isSelected(head)) return [];
    const missing = unwrittenMethods(db, source.id).filter((method) => method.isRequired);
    if (missing.length === 0) return [];
    const answers = diagnosticAt(request, "E0603", head);
    return [{ title: "Add the missing methods", edits: [insertMethods(source, missing)], answers }];
  });

function insertMethods(source: ItemSource, methods: readonly UnwrittenMethod[]): Edit<FileRange> {
  const { file, declaration, id } = source;
  const [first] = declaration.members;
  const step =
    (first && indentationAt(file.text, tokenStart(file, first.firstToken))) ||
    indentationStep(file.text);
  const text = methods
    .map(({ header }) => `${step}${header}:\n${step}${step}panic("not written yet")`)
    .join("\n\n");
  const { end } = source.rangeOf(source.whole);
  if (!first && !source.spell(source.whole).endsWith(":"))
    return insertion(id.module, end, `:\n${text}`);
  return insertion(id.module, afterComment(file.text, end), `${first ? "\n\n" : "\n"}${text}`);
}
