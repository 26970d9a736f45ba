import type { Report } from "@nexacore/system";
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver/node";
import { toRange } from "../positions.ts";
import type { Projects } from "../workspace/projects.ts";

/** An unused variable and an unused import, which editors fade. */
const UNUSED_CODES = new Set(["W0201", "W0202"]);

export function toDiagnostic(projects: Projects, report: Report): Diagnostic {
  const { code, severity, message, primary, secondary, notes } = report;
  return {
    range: toRange(primary.at),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: "nexacore",
    code: code || undefined,
    message: [message, primary.text, ...notes].filter((line) => line !== "").join("\n"),
    tags: UNUSED_CODES.has(code) ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: secondary.map(({ at, text }) => ({
      location: { uri: projects.urisOf(at.document.path)[0], range: toRange(at) },
      message: text || "see also",
    })),
  };
}
