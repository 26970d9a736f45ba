import type { Edit, Fix } from "@nexacore/syntax";
import type { Report, SourceDocument, SourceRange } from "@nexacore/system";
import type { Colours } from "../terminal.ts";
import { type Paint, printable } from "./annotated-line.ts";
import { type Annotation, excerptOf, type Row } from "./excerpt.ts";
import { placeOf } from "./positions.ts";

export interface RenderOptions {
  readonly colours: Colours;
  showPath(path: string): string;
}

const BLANK: Row = { kind: "marks", text: "" };

/** A fix that touches more lines than this is named, and left to the editor. */
const PREVIEW_ROWS_LIMIT = 10;

export function renderReport(report: Report, options: RenderOptions): string {
  const { bold, red, yellow, blue } = options.colours;
  const emphasis: Paint = (text) => bold(report.severity === "error" ? red(text) : yellow(text));
  const frame: Paint = (text) => bold(blue(text));
  const title = emphasis(`${report.severity}[${report.code}]`);
  const notes = report.notes.map((note): Row => {
    return { kind: "note", text: `${bold("note")}: ${note.split("\n").map(printable).join("\n")}` };
  });
  const fixes = report.fixes.filter((fix) => !isSpelledOut(fix, report));
  const rows: Row[] = [
    { kind: "heading", text: title + bold(`: ${printable(report.message)}`) },
    ...labelRows(report, emphasis, frame, options),
    ...(notes.length + fixes.length > 0 ? [BLANK] : []),
    ...notes,
    ...fixes.flatMap((fix) => fixRows(fix, report.primary.at.document, options)),
  ];
  return drawRows(rows, frame);
}

function labelRows(report: Report, emphasis: Paint, frame: Paint, options: RenderOptions): Row[] {
  const byDocument = new Map<SourceDocument, Annotation[]>();
  for (const label of [report.primary, ...report.secondary]) {
    const { document, start, end } = label.at;
    const style =
      label === report.primary ? { symbol: "^", paint: emphasis } : { symbol: "-", paint: frame };
    const annotation = { start, end, label: label.text, ...style };
    byDocument.set(document, [...(byDocument.get(document) ?? []), annotation]);
  }
  return [...byDocument].flatMap(([document, annotations], index): Row[] => {
    const text = showPlace(document, annotations[0]?.start ?? 0, options);
    const location: Row = { kind: "location", arrow: index === 0 ? "-->" : ":::", text };
    const excerpt = document.text === "" ? [] : [BLANK, ...excerptOf(document, annotations)];
    return index === 0 ? [location, ...excerpt] : [BLANK, location, ...excerpt];
  });
}

/** A label such as "did you mean `email`?" or "remove it" needs no help that says it again. */
function isSpelledOut({ title, edits }: Fix<SourceRange>, { primary }: Report): boolean {
  const isInLabel = ({ at, text }: Edit<SourceRange>): boolean =>
    at.start === primary.at.start && primary.text.includes(`\`${text}\``);
  return primary.text.toLowerCase() === title.toLowerCase() || edits.every(isInLabel);
}

/** Shows the source as the fix would leave it. */
function fixRows(fix: Fix<SourceRange>, home: SourceDocument, options: RenderOptions): Row[] {
  const { bold, cyan, green } = options.colours;
  // Titles are capitalised for editors' menus.
  const advice = fix.title.replace(/^[A-Z](?![A-Z])/, (initial) => initial.toLowerCase());
  const title = `${bold(cyan("help"))}: ${printable(advice)}`;
  const document = fix.edits[0]?.at.document ?? home;
  const edits = fix.edits.toSorted((a, b) => a.at.start - b.at.start);
  const annotations: Annotation[] = [];
  let text = "";
  let copied = 0;
  for (const edit of edits.filter(({ at }) => at.document === document)) {
    text += document.text.slice(copied, edit.at.start);
    const symbol = edit.at.start === edit.at.end ? "+" : "~";
    for (const { index, 0: piece } of edit.text.matchAll(/\S(?:.*\S)?/g)) {
      const start = text.length + index;
      annotations.push({ start, end: start + piece.length, symbol, label: "", paint: green });
    }
    text += edit.text;
    copied = edit.at.end;
  }
  const fixed = { path: document.path, text: text + document.text.slice(copied) };
  const preview = excerptOf(fixed, annotations);
  if (preview.length === 0 || preview.length > PREVIEW_ROWS_LIMIT) {
    return [{ kind: "note", text: title }];
  }
  const place = showPlace(fixed, annotations[0]?.start ?? 0, options);
  const location: Row[] =
    document === home ? [] : [{ kind: "location", arrow: "-->", text: place }];
  return [{ kind: "heading", text: title }, ...location, BLANK, ...preview];
}

function showPlace(document: SourceDocument, offset: number, options: RenderOptions): string {
  const { line, column } = placeOf(document, offset);
  return `${printable(options.showPath(document.path))}:${line}:${column}`;
}

function drawRows(rows: readonly Row[], frame: Paint): string {
  const numbers = rows.map((row) => (row.kind === "source" ? row.line : 1));
  const width = String(Math.max(...numbers)).length;
  const margin = " ".repeat(width);
  const draw = (row: Row): string => {
    switch (row.kind) {
      case "heading":
        return row.text;
      case "location":
        return `${margin}${frame(row.arrow)} ${row.text}`;
      case "source":
        return `${frame(`${String(row.line).padStart(width)} |`)} ${row.text}`;
      case "marks":
        return `${margin} ${frame("|")} ${row.text}`;
      case "gap":
        return frame("...");
      case "note":
        return `${margin} ${frame("=")} ${row.text.replaceAll("\n", `\n${margin}         `)}`;
    }
  };
  return rows.map((row) => draw(row).trimEnd()).join("\n");
}
