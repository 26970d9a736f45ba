/** The structure of a file, and of the workspace. */
import * as ide from "@nexacore/ide";
import {
  type DocumentSymbol,
  DocumentSymbolRequest,
  FoldingRangeRequest,
  type ServerCapabilities,
  type SymbolInformation,
  SymbolKind,
  WorkspaceSymbolRequest,
} from "vscode-languageserver/node";
import type { Router } from "./router.ts";
import { ProjectView, withoutRepeats } from "./views.ts";

const KINDS: Readonly<Record<ide.SymbolKind, SymbolKind>> = {
  module: SymbolKind.Module,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  struct: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  trait: SymbolKind.Interface,
  impl: SymbolKind.Object,
  test: SymbolKind.Function,
  constant: SymbolKind.Constant,
  alias: SymbolKind.TypeParameter,
  variant: SymbolKind.EnumMember,
  field: SymbolKind.Field,
  parameter: SymbolKind.Variable,
  variable: SymbolKind.Variable,
  typeParameter: SymbolKind.TypeParameter,
};

export function registerSymbols(router: Router): ServerCapabilities {
  const { projects, client } = router;
  const takesTrees = client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;

  router.onDocument(DocumentSymbolRequest.type, (view) => {
    const symbols = ide.documentSymbols(view.db, view.module);
    return takesTrees
      ? symbols.map((symbol) => toTree(view, symbol))
      : symbols.flatMap((symbol) => toList(view, symbol));
  });
  router.on(WorkspaceSymbolRequest.type, ({ query }) => {
    const found = projects.all().flatMap((project) => {
      const view = new ProjectView(projects, project);
      return ide.workspaceSymbols(view.db, query).map(({ name, kind, container, range }) => ({
        name,
        kind: KINDS[kind],
        containerName: container,
        location: view.location(range),
      }));
    });
    return withoutRepeats(found, ({ location }) => location);
  });
  router.onDocument(FoldingRangeRequest.type, (view) =>
    ide.folds(view.db, view.module).map(({ firstLine, lastLine, kind }) => ({
      startLine: firstLine,
      endLine: lastLine,
      kind: kind === "code" ? undefined : kind,
    })),
  );
  return {
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
  };
}

function toTree(view: ProjectView, symbol: ide.DocumentSymbol): DocumentSymbol {
  return {
    name: symbol.name,
    kind: KINDS[symbol.kind],
    detail: symbol.detail,
    range: view.range(symbol.range),
    selectionRange: view.range(symbol.nameRange),
    children: symbol.children.map((child) => toTree(view, child)),
  };
}

function toList(
  view: ProjectView,
  { name, kind, range, children }: ide.DocumentSymbol,
  containerName?: string,
): SymbolInformation[] {
  const own = { name, kind: KINDS[kind], location: view.location(range), containerName };
  return [own, ...children.flatMap((child) => toList(view, child, name))];
}
