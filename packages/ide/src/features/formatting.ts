import type { Database } from "@nexacore/query";
import { type FileRange, type ModuleId, sourceText } from "@nexacore/semantics";
import type { Edit } from "@nexacore/syntax";
import { format } from "@nexacore/syntax/format";
import type { Refusal } from "../refusal.ts";

/** Replaces only the lines from the first change to the last, so that marks elsewhere stay put. */
export function formatting(db: Database, module: ModuleId): Edit<FileRange>[] | Refusal {
  const text = sourceText(db, module) ?? "";
  const result = format(text);
  if (result.kind === "refused")
    return { refused: `This file is left as it is: ${result.reason}.` };
  if (result.text === text) return [];
  const [before, after] = [text.split(/(?<=\n)/), result.text.split(/(?<=\n)/)];
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const start = before.slice(0, head).join("").length;
  const end = before.slice(0, before.length - tail).join("").length;
  return [{ at: { module, start, end }, text: after.slice(head, after.length - tail).join("") }];
}
