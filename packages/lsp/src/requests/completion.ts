import { type Completion, complete } from "@nexacore/ide";
import {
  type CompletionItem,
  CompletionItemKind,
  CompletionRequest,
  CompletionTriggerKind,
  InsertTextFormat,
  type Range,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { markdownUnlessEmpty } from "./explanations.ts";
import type { Router } from "./router.ts";
import type { DocumentView } from "./views.ts";

const KINDS: Readonly<Record<Completion["kind"], CompletionItemKind>> = {
  module: CompletionItemKind.Module,
  function: CompletionItemKind.Function,
  method: CompletionItemKind.Method,
  struct: CompletionItemKind.Struct,
  enum: CompletionItemKind.Enum,
  trait: CompletionItemKind.Interface,
  constant: CompletionItemKind.Constant,
  alias: CompletionItemKind.Struct,
  variant: CompletionItemKind.EnumMember,
  field: CompletionItemKind.Field,
  parameter: CompletionItemKind.Property,
  variable: CompletionItemKind.Variable,
  typeParameter: CompletionItemKind.TypeParameter,
  keyword: CompletionItemKind.Keyword,
};

export function registerCompletion(router: Router): ServerCapabilities {
  const takesSnippets =
    router.client.textDocument?.completion?.completionItem?.snippetSupport ?? false;
  router.onDocument(CompletionRequest.type, (view, { position, context }) => {
    const at = view.at(position);
    const isAutomatic = context?.triggerKind === CompletionTriggerKind.TriggerCharacter;
    // The dots of a range are no request for a member.
    const found = isAutomatic && view.text.endsWith("..", at.offset) ? null : complete(view.db, at);
    if (!found) return null;
    const range = view.range(found.range);
    const items = found.items.map((completion, rank) => ({
      ...toItem(view, completion),
      ...insertionOf(completion, range, takesSnippets),
      sortText: String(rank).padStart(5, "0"),
    }));
    return { items, isIncomplete: found.isIncomplete };
  });
  return { completionProvider: { triggerCharacters: ["."] } };
}

function toItem(view: DocumentView, completion: Completion): CompletionItem {
  const { label, kind, detail, documentation, import: needed } = completion;
  return {
    label,
    kind: KINDS[kind],
    detail: detail || undefined,
    labelDetails: needed ? { description: `use ${needed.path}` } : undefined,
    documentation: markdownUnlessEmpty(documentation),
    additionalTextEdits: needed?.edits.map((edit) => view.textEdit(edit)),
  };
}

/** Only a snippet can leave the cursor between parentheses, so without one they are not added. */
function insertionOf(
  { text, parentheses }: Completion,
  range: Range,
  takesSnippets: boolean,
): Pick<CompletionItem, "textEdit" | "insertTextFormat"> {
  if (!takesSnippets || parentheses === "none") return { textEdit: { range, newText: text } };
  const newText = `${text}(${parentheses === "open" ? "$0" : ""})`;
  return { textEdit: { range, newText }, insertTextFormat: InsertTextFormat.Snippet };
}
