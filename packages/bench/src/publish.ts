// Keeps the latest figures of each benchmark, and writes the manual's table and chart from them.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chartOf } from "./chart.ts";
import type { Figure } from "./figure.ts";
import { TABLE_HEADER, tableRow } from "./table.ts";

export interface Result {
  /** The machine, the version of Go and the number of runs, as a phrase. */
  readonly conditions: string;
  readonly figures: readonly Figure[];
}

const START =
  "<!-- `npm run bench -- --write` writes everything from here to the next comment. -->";
const END = "<!-- The end of the figures. -->";

/** Replaces one benchmark's figures in the checkout at `root`. Those not in `names` are dropped. */
export function publish(
  root: string,
  names: readonly string[],
  name: string,
  result: Result,
): void {
  const pagePath = join(root, "docs", "performance.md");
  const storePath = join(root, "packages", "bench", "figures.json");
  const page = readFileSync(pagePath, "utf8");
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start)
    throw new Error(`${pagePath} lacks the comments around its figures`);

  const stored: Record<string, Result> = existsSync(storePath)
    ? JSON.parse(readFileSync(storePath, "utf8"))
    : {};
  stored[name] = result;
  const results = names.flatMap((each) => (stored[each] ? [[each, stored[each]] as const] : []));
  const figures = results.flatMap(([, each]) => each.figures);
  const section = [
    START,
    "![How far NexaCore is ahead of each peer, or behind it](performance.svg)",
    [TABLE_HEADER, ...figures.map(tableRow)].join("\n"),
    ...captionsOf(results),
    "",
  ];
  writeFileSync(storePath, `${JSON.stringify(Object.fromEntries(results), null, 2)}\n`);
  writeFileSync(join(root, "docs", "performance.svg"), chartOf(figures));
  writeFileSync(pagePath, page.slice(0, start) + section.join("\n\n") + page.slice(end));
}

function captionsOf(results: readonly (readonly [string, Result])[]): string[] {
  const all = [...new Set(results.map(([, { conditions }]) => conditions))];
  return all.map((conditions) => {
    const names = results.filter(([, each]) => each.conditions === conditions);
    const which = all.length === 1 ? "" : ` (${names.map(([name]) => `\`${name}\``).join(", ")})`;
    return `Measured on ${conditions}${which}.`;
  });
}
