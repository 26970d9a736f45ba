import { counted } from "@nexacore/semantics";
import { hasErrors, type Report } from "@nexacore/system";
import { colours, printMessage, printOutput, shortPath } from "./terminal.ts";

/** More than this scrolls the first error, which is the one to read, out of sight. */
const SHOWN_LIMIT = 50;

/** Prints diagnostics for people, or as JSON lines. Tells whether the program is free of errors. */
export async function printReports(reports: readonly Report[], asJson = false): Promise<boolean> {
  if (reports.length === 0) return true;
  const { renderJson, renderReport } = await import("./render/index.ts");
  if (asJson) {
    printOutput(reports.map((report) => `${renderJson(report, shortPath)}\n`).join(""));
    return !hasErrors(reports);
  }
  const errors = reports.filter((report) => report.severity === "error");
  const warnings = reports.filter((report) => report.severity === "warning");
  // Errors come last, nearest to the prompt, and are the last to be cut.
  const shownErrors = errors.slice(0, SHOWN_LIMIT);
  const shown = [...warnings.slice(0, SHOWN_LIMIT - shownErrors.length), ...shownErrors];
  for (const report of shown) {
    printMessage(`${renderReport(report, { colours, showPath: shortPath })}\n`);
  }
  const hidden = reports.length - shown.length;
  if (hidden > 0) printMessage(`${hidden} more not shown; \`nexacore check --json\` lists all.`);
  const [first] = errors;
  if (!first) return true;
  const andWarnings = warnings.length > 0 ? ` and ${counted(warnings.length, "warning")}` : "";
  const found = colours.bold(`Found ${counted(errors.length, "error")}${andWarnings}.`);
  printMessage(`${found} For more about one, try \`nexacore explain ${first.code}\`.`);
  return false;
}
