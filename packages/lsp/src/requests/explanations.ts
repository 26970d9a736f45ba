/** Requests that tell about the code and change nothing. */
import { hover, inlayHints, signatureHelp } from "@nexacore/ide";
import {
  HoverRequest,
  InlayHintKind,
  InlayHintRequest,
  type MarkupContent,
  MarkupKind,
  type ServerCapabilities,
  SignatureHelpRequest,
} from "vscode-languageserver/node";
import type { Router } from "./router.ts";

export function registerExplanations(router: Router): ServerCapabilities {
  const { signatureHelp: support } = router.client.textDocument ?? {};
  const takesOffsets = support?.signatureInformation?.parameterInformation?.labelOffsetSupport;

  router.onDocument(HoverRequest.type, (view, { position }) => {
    const found = hover(view.db, view.at(position));
    if (!found) return null;
    const contents = markdown(`${fenced(found.code)}\n\n${found.documentation}`.trimEnd());
    return { range: view.range(found.range), contents };
  });
  router.onDocument(SignatureHelpRequest.type, (view, { position }) => {
    const help = signatureHelp(view.db, view.at(position));
    if (!help) return null;
    const { label, activeParameter, documentation } = help;
    const parameters = help.parameters.map(({ start, end }) => ({
      label: takesOffsets ? ([start, end] as [number, number]) : label.slice(start, end),
    }));
    const signature = { label, parameters, documentation: markdownUnlessEmpty(documentation) };
    return { signatures: [signature], activeSignature: 0, activeParameter };
  });
  router.onDocument(InlayHintRequest.type, (view, { range }) =>
    inlayHints(view.db, view.within(range)).map(({ offset, label, kind }) => ({
      position: view.position(offset),
      label,
      kind: kind === "type" ? InlayHintKind.Type : InlayHintKind.Parameter,
      paddingRight: kind === "parameter",
    })),
  );
  return {
    hoverProvider: true,
    signatureHelpProvider: { triggerCharacters: ["(", ","] },
    inlayHintProvider: true,
  };
}

export function markdownUnlessEmpty(text: string): MarkupContent | undefined {
  return text === "" ? undefined : markdown(text);
}

function markdown(value: string): MarkupContent {
  return { kind: MarkupKind.Markdown, value };
}

/** A string in the code may hold backticks, so the fence is longer than any run of them. */
function fenced(code: string): string {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longest + 1);
  return `${fence}nexacore\n${code}\n${fence}`;
}
