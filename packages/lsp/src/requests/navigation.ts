import { definition, highlights, implementations, references, typeDefinition } from "@nexacore/ide";
import type { FileRange } from "@nexacore/semantics";
import {
  DefinitionRequest,
  DocumentHighlightKind,
  DocumentHighlightRequest,
  ImplementationRequest,
  type Location,
  ReferencesRequest,
  type ServerCapabilities,
  TypeDefinitionRequest,
} from "vscode-languageserver/node";
import type { Router } from "./router.ts";
import { type DocumentView, withoutRepeats } from "./views.ts";

export function registerNavigation(router: Router): ServerCapabilities {
  router.onDocument(DefinitionRequest.type, (view, { position }) => {
    const found = definition(view.db, view.at(position));
    return found && [view.location(found)];
  });
  router.onDocument(TypeDefinitionRequest.type, (view, { position }) =>
    typeDefinition(view.db, view.at(position)).map((range) => view.location(range)),
  );
  router.onDocument(ImplementationRequest.type, (view, { position }) =>
    searchEverywhere(view, (each) => implementations(each.db, each.at(position))),
  );
  router.onDocument(ReferencesRequest.type, (view, { position, context }) =>
    searchEverywhere(view, (each) =>
      references(each.db, each.at(position), context?.includeDeclaration ?? true),
    ),
  );
  router.onDocument(DocumentHighlightRequest.type, (view, { position }) =>
    highlights(view.db, view.at(position)).map(({ range, isWrite }) => ({
      range: view.range(range),
      kind: isWrite ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    })),
  );
  return {
    definitionProvider: true,
    typeDefinitionProvider: true,
    implementationProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
  };
}

function searchEverywhere(
  view: DocumentView,
  search: (view: DocumentView) => readonly FileRange[],
): Location[] {
  return withoutRepeats(
    view.inEveryProject().flatMap((each) => search(each).map((range) => each.location(range))),
  );
}
