import type { Statistics } from "@nexacore/workspace";
import { colours, printMessage } from "./terminal.ts";

export function printStatistics({ queries, phases }: Statistics, totalMilliseconds: number): void {
  const rows = [...queries].sort(([, a], [, b]) => b.milliseconds - a.milliseconds);
  const sum = (field: "executed" | "reused" | "milliseconds"): number =>
    rows.reduce((total, [, query]) => total + query[field], 0);
  const lines = [
    colours.bold(row("query", "run", "reused", "ms")),
    ...rows.map(([name, each]) =>
      row(name, each.executed, each.reused, each.milliseconds.toFixed(1)),
    ),
    row("all queries", sum("executed"), sum("reused"), sum("milliseconds").toFixed(1)),
    "",
    colours.bold(row("phase", "", "", "ms")),
    ...[...phases].map(([name, milliseconds]) => row(name, "", "", milliseconds.toFixed(1))),
    row("total", "", "", totalMilliseconds.toFixed(1)),
  ];
  printMessage(lines.join("\n"));
}

function row(name: string, ...cells: readonly (string | number)[]): string {
  return name.padEnd(28) + cells.map((cell) => String(cell).padStart(10)).join("");
}
