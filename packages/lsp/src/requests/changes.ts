/** Requests that are answered with edits. */

import {
  type CodeAction,
  codeActions,
  formatting,
  isRefusal,
  prepareRename,
  type Refusal,
  rename,
} from "@nexacore/ide";
import type { FileRange } from "@nexacore/semantics";
import type { Edit } from "@nexacore/syntax";
import { toReport } from "@nexacore/workspace";
import {
  CodeActionKind,
  CodeActionRequest,
  DocumentFormattingRequest,
  LSPErrorCodes,
  type CodeAction as LspCodeAction,
  MessageType,
  PrepareRenameRequest,
  RenameRequest,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type ShowMessageParams,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { toDiagnostic } from "../diagnostics/convert.ts";
import type { Router } from "./router.ts";
import { type DocumentView, withoutRepeats } from "./views.ts";

export function registerChanges(router: Router): ServerCapabilities {
  router.onDocument(CodeActionRequest.type, (view, { range, context }) => {
    const isWanted =
      context?.only?.some((kind) => CodeActionKind.QuickFix.startsWith(kind)) ?? true;
    const actions = isWanted ? codeActions(view.db, view.within(range)) : [];
    return actions.map((action) => toCodeAction(view, action));
  });
  router.onDocument(PrepareRenameRequest.type, (view, { position }) => {
    const range = prepareRename(view.db, view.at(position));
    return range && view.range(unlessRefused(range));
  });
  router.onDocument(RenameRequest.type, (view, { position, newName }) => {
    const range = prepareRename(view.db, view.at(position));
    if (!range) return null;
    unlessRefused(range);
    return toWorkspaceEdit(
      view.inEveryProject().flatMap((each) => {
        const edits = unlessRefused(rename(each.db, each.at(position), newName));
        return edits.map((edit) => placeEdit(each, edit));
      }),
    );
  });
  router.onDocument(DocumentFormattingRequest.type, (view) => {
    const edits = formatting(view.db, view.module);
    if (!isRefusal(edits)) return edits.map((edit) => view.textEdit(edit));
    // An error would make some editors give up on a save that formats first.
    const notice: ShowMessageParams = { type: MessageType.Info, message: edits.refused };
    router.connection.sendNotification(ShowMessageNotification.type, notice).catch(() => {});
    return null;
  });
  return {
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
    renameProvider: router.client.textDocument?.rename?.prepareSupport
      ? { prepareProvider: true }
      : true,
    documentFormattingProvider: true,
  };
}

function toCodeAction(view: DocumentView, { title, edits, answers }: CodeAction): LspCodeAction {
  const report = answers && toReport(view.project.workspace, answers);
  return {
    title,
    kind: CodeActionKind.QuickFix,
    diagnostics: report ? [toDiagnostic(view.projects, report)] : undefined,
    isPreferred: answers !== null && answers.fixes.length <= 1,
    edit: toWorkspaceEdit(edits.map((edit) => placeEdit(view, edit))),
  };
}

interface PlacedEdit extends TextEdit {
  readonly uri: string;
}

function placeEdit(view: DocumentView, { at, text }: Edit<FileRange>): PlacedEdit {
  return { ...view.location(at), newText: text };
}

function toWorkspaceEdit(edits: readonly PlacedEdit[]): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const { uri, range, newText } of withoutRepeats(edits)) {
    changes[uri] ??= [];
    changes[uri].push({ range, newText });
  }
  return { changes };
}

function unlessRefused<Outcome extends object>(outcome: Outcome | Refusal): Outcome {
  if (isRefusal(outcome)) throw new ResponseError(LSPErrorCodes.RequestFailed, outcome.refused);
  return outcome;
}
