/** Moves a report along with the edits made since it was found. */

import { mapLocations } from "@nexacore/syntax";
import type { Report, SourceRange } from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";

export function shiftThroughEdits(workspace: Workspace, report: Report): Report {
  return mapLocations(report, (range): SourceRange => {
    const module = workspace.moduleAt(range.document.path);
    const document = module === null ? null : workspace.contentOf(module);
    if (!document || document === range.document) return range;

    // The edits count as one, from the first difference to the last.
    const [before, after] = [range.document.text, document.text];
    const shortest = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shortest && before[head] === after[head]) head++;
    while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

    const growth = after.length - before.length;
    const editEnd = before.length - tail;
    const start = range.start >= editEnd ? range.start + growth : Math.min(range.start, head);
    const end = range.end <= head ? range.end : Math.max(range.end, editEnd) + growth;
    return { document, start, end: Math.max(start, end) };
  });
}
