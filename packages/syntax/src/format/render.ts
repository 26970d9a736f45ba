import { type Doc, type Hug, isSequence, SPACE } from "./doc.ts";
import { INDENT_WIDTH, Output } from "./output.ts";

const LINE_WIDTH = 100;

/** A piece of the layout that is still to be written. */
interface Task {
  readonly doc: Doc;
  readonly indent: number;
  readonly isFlat: boolean;
}

/** Breaks the outermost groups first, until each line fits or cannot be helped. */
export function render(root: Doc): string {
  const output = new Output();
  const tasks: Task[] = [{ doc: root, indent: 0, isFlat: false }];
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    const { doc, indent, isFlat } = task;
    if (typeof doc === "string") {
      output.code(doc);
      continue;
    }
    if (isSequence(doc)) {
      for (const part of doc.toReversed()) tasks.push({ doc: part, indent, isFlat });
      continue;
    }
    const room = LINE_WIDTH - output.column;
    switch (doc.kind) {
      case "group": {
        const flat = { doc: doc.contents, indent, isFlat: true };
        const staysFlat = isFlat || (!doc.isBroken && fits([flat], tasks, room));
        tasks.push({ ...flat, isFlat: staysFlat });
        break;
      }
      case "hug":
        tasks.push(...chooseHug(doc, task, tasks, room));
        break;
      case "indent":
        tasks.push({ doc: doc.contents, indent: indent + INDENT_WIDTH, isFlat });
        break;
      case "anchor":
        tasks.push({ doc: doc.contents, indent: Math.max(indent, output.indent), isFlat });
        break;
      case "comment":
        output.comment(doc, indent + INDENT_WIDTH);
        break;
      case "content":
        output.content(doc.text, doc.isIndented ? indent : 0);
        break;
      case "line":
      case "softLine":
        if (!isFlat) output.breakLine(indent);
        else if (doc.kind === "line") output.code(SPACE);
        break;
      case "hardLine":
        output.breakLine(indent);
        break;
      case "blankLine":
        output.blankLine(indent);
        break;
      case "lineIfDeeper":
        if (!isFlat && output.indent > indent) output.breakLine(indent);
        break;
      case "comma":
      case "commaIfBroken":
        if (doc.kind === "comma" || !isFlat) output.comma();
    }
  }
  return output.finish();
}

/** The tasks, last first, of the best of three layouts: flat, hugged, or one item a line. */
function chooseHug(
  hug: Hug,
  { indent, isFlat }: Task,
  rest: readonly Task[],
  room: number,
): Task[] {
  const flat = { doc: hug.fallback.contents, indent, isFlat: true };
  if (isFlat || (!hug.fallback.isBroken && fits([flat], rest, room))) return [flat];
  const hugged = [
    { doc: [hug.last, hug.closer], indent, isFlat: false },
    { doc: hug.head, indent, isFlat: true },
  ];
  return fits([...hugged], rest, room) ? hugged : [{ ...flat, isFlat: false }];
}

/** Whether `tasks`, and then `rest`, reach a possible line break within `room`. Uses up `tasks`. */
function fits(tasks: Task[], rest: readonly Task[], room: number): boolean {
  let restIndex = rest.length;
  for (let left = room; left >= 0; ) {
    const task = tasks.pop() ?? rest[--restIndex];
    if (task === undefined) return true;
    const { doc, isFlat } = task;
    if (typeof doc === "string") left -= doc.length;
    else if (isSequence(doc)) {
      for (const part of doc.toReversed()) tasks.push({ ...task, doc: part });
    } else if ("contents" in doc) {
      tasks.push({ ...task, doc: doc.contents });
    } else if (doc.kind === "hug") tasks.push({ ...task, doc: doc.fallback });
    else if (doc.kind === "comma") left--;
    else if (doc.kind === "commaIfBroken") left -= isFlat ? 0 : 1;
    else if (!isFlat) return true;
    else if (doc.kind === "line") left--;
  }
  return false;
}
