/**
 * What an editor asks about a program, as functions of the query graph. They speak in modules and
 * offsets, do no I/O, and know nothing of any protocol. Broken code is their normal input.
 */
export type { CodeAction } from "./actions/action.ts";
export { codeActions } from "./actions/index.ts";
export type { Completion, Completions } from "./completion/completion.ts";
export { complete } from "./completion/index.ts";
export type { EntityKind } from "./entities/entity.ts";
export { definition } from "./features/definition.ts";
export {
  type DocumentSymbol,
  documentSymbols,
  type SymbolKind,
} from "./features/document-symbols.ts";
export { type Fold, folds } from "./features/folding.ts";
export { formatting } from "./features/formatting.ts";
export { highlights } from "./features/highlights.ts";
export { type Hover, hover } from "./features/hover.ts";
export { implementations } from "./features/implementations.ts";
export { type InlayHint, inlayHints } from "./features/inlay-hints.ts";
export { references } from "./features/references.ts";
export { prepareRename, rename } from "./features/rename.ts";
export { type SemanticToken, semanticTokens } from "./features/semantic-tokens.ts";
export { type SignatureHelp, signatureHelp } from "./features/signature-help.ts";
export { typeDefinition } from "./features/type-definition.ts";
export { type WorkspaceSymbol, workspaceSymbols } from "./features/workspace-symbols.ts";
export { isRefusal, type Refusal } from "./refusal.ts";
export type { FilePosition } from "./source/tokens.ts";
