import stringWidth from "string-width";

export type Paint = (text: string) => string;

/** A stretch of one line to underline, in UTF-16 columns. */
export interface Mark {
  readonly from: number;
  readonly to: number;
  readonly symbol: string;
  readonly label: string;
  readonly paint: Paint;
}

/** A piece of a source line, and the rows of underlines and labels that go beneath it. */
export interface AnnotatedLine {
  readonly source: string;
  readonly rows: readonly string[];
}

interface PlacedMark extends Mark {
  readonly column: number;
  readonly width: number;
}

const WINDOW = 120;
const LEAD_IN = 40;
const ELLIPSIS = "...";

/**
 * Marks come in order of importance. A very long line is shown as a window around each group of
 * marks, so it may give several pieces.
 */
export function annotateLine(text: string, marks: readonly Mark[]): AnnotatedLine[] {
  const [focus] = marks;
  const start = focus && focus.to > WINDOW ? boundary(text, focus.from - LEAD_IN) : 0;
  const end = boundary(text, start + WINDOW);
  const isVisible = (mark: Mark): boolean =>
    mark.from >= start && (mark.from < end || end === text.length);
  const lead = start > 0 ? ELLIPSIS : "";
  const columnOf = (offset: number): number =>
    stringWidth(lead + printable(text.slice(start, Math.min(offset, end))));
  const placed = marks
    .filter((mark) => mark === focus || isVisible(mark))
    .map((mark): PlacedMark => {
      const column = columnOf(mark.from);
      return { ...mark, column, width: Math.max(1, columnOf(mark.to) - column) };
    });
  const source = lead + printable(text.slice(start, end)) + (end < text.length ? ELLIPSIS : "");
  const rest = marks.filter((mark) => mark !== focus && !isVisible(mark));
  const piece = { source, rows: placed.length > 0 ? layOutMarks(placed) : [] };
  return rest.length > 0 ? [piece, ...annotateLine(text, rest)] : [piece];
}

/** Tabs get a fixed width, and no character in a file can steer the terminal. */
export function printable(text: string): string {
  return text
    .replaceAll("\t", "    ")
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
      const code = character.charCodeAt(0);
      return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\uFFFD";
    });
}

/** The last label follows the underlines; the others hang below, from right to left. */
function layOutMarks(marks: readonly PlacedMark[]): string[] {
  const width = Math.max(...marks.map((mark) => mark.column + mark.width));
  const owners = Array.from({ length: width }, (_, column) =>
    marks.find((mark) => column >= mark.column && column < mark.column + mark.width),
  );
  let underlines = "";
  for (let column = 0, next = 0; column < width; column = next) {
    const owner = owners[column];
    while (next < width && owners[next] === owner) next++;
    underlines += owner
      ? owner.paint(owner.symbol.repeat(next - column))
      : " ".repeat(next - column);
  }

  const hanging = marks.filter((mark) => mark.label !== "").sort((a, b) => a.column - b.column);
  const last = hanging.at(-1);
  if (last && owners.at(-1) === last) {
    underlines += ` ${last.paint(printable(last.label))}`;
    hanging.pop();
  }
  const rows = [underlines];
  if (hanging.length > 0) rows.push(stems(hanging, Number.POSITIVE_INFINITY).text);
  for (let mark = hanging.pop(); mark; mark = hanging.pop()) {
    const { text, width: used } = stems(hanging, mark.column);
    rows.push(text + " ".repeat(mark.column - used) + mark.paint(printable(mark.label)));
  }
  return rows;
}

function stems(marks: readonly PlacedMark[], before: number): { text: string; width: number } {
  let text = "";
  let width = 0;
  for (const { column, paint } of marks) {
    if (column < width || column >= before) continue;
    text += " ".repeat(column - width) + paint("|");
    width = column + 1;
  }
  return { text, width };
}

/** Inside the text, and not between the halves of a surrogate pair. */
function boundary(text: string, offset: number): number {
  const inside = Math.max(0, Math.min(offset, text.length));
  return /[\uDC00-\uDFFF]/.test(text.charAt(inside)) && inside > 0 ? inside - 1 : inside;
}
