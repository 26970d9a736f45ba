import { type EntityKind, type SemanticToken, semanticTokens } from "@nexacore/ide";
import type { FileRange } from "@nexacore/semantics";
import {
  SemanticTokenModifiers,
  type SemanticTokens,
  SemanticTokensBuilder,
  SemanticTokensRangeRequest,
  SemanticTokensRequest,
  SemanticTokenTypes,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import type { Router } from "./router.ts";
import type { DocumentView } from "./views.ts";

const TYPES: Readonly<Record<EntityKind, SemanticTokenTypes>> = {
  module: SemanticTokenTypes.namespace,
  function: SemanticTokenTypes.function,
  method: SemanticTokenTypes.method,
  struct: SemanticTokenTypes.struct,
  enum: SemanticTokenTypes.enum,
  trait: SemanticTokenTypes.interface,
  constant: SemanticTokenTypes.variable,
  alias: SemanticTokenTypes.type,
  variant: SemanticTokenTypes.enumMember,
  field: SemanticTokenTypes.property,
  parameter: SemanticTokenTypes.parameter,
  variable: SemanticTokenTypes.variable,
  typeParameter: SemanticTokenTypes.typeParameter,
};

const MODIFIERS: Readonly<Record<SemanticToken["modifiers"][number], SemanticTokenModifiers>> = {
  declaration: SemanticTokenModifiers.declaration,
  readonly: SemanticTokenModifiers.readonly,
  modification: SemanticTokenModifiers.modification,
  async: SemanticTokenModifiers.async,
  library: SemanticTokenModifiers.defaultLibrary,
};

const LEGEND = {
  tokenTypes: [...new Set(Object.values(TYPES))],
  tokenModifiers: Object.values(MODIFIERS),
};

export function registerSemanticTokens(router: Router): ServerCapabilities {
  router.onDocument(SemanticTokensRequest.type, (view) =>
    encode(view, { module: view.module, start: 0, end: view.text.length }),
  );
  router.onDocument(SemanticTokensRangeRequest.type, (view, { range }) =>
    encode(view, view.within(range)),
  );
  return { semanticTokensProvider: { legend: LEGEND, full: true, range: true } };
}

function encode(view: DocumentView, within: FileRange): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { range, kind, modifiers } of semanticTokens(view.db, within)) {
    const { line, character } = view.position(range.start);
    const type = LEGEND.tokenTypes.indexOf(TYPES[kind]);
    const bits = modifiers.reduce(
      (sum, modifier) => sum | (1 << LEGEND.tokenModifiers.indexOf(MODIFIERS[modifier])),
      0,
    );
    builder.push(line, character, range.end - range.start, type, bits);
  }
  return { data: builder.build().data };
}
