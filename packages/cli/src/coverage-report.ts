import type { CoverageRun, FileCoverage } from "@nexacore/tools";
import { printOutput, printStatus, shortPath } from "./terminal.ts";

const MOST_GAPS_SHOWN = 8;

export function printCoverage(run: CoverageRun): void {
  const { files, lcovFile } = run.report();
  const total = { file: "total", lines: files.flatMap(({ lines }) => lines) };
  const width = Math.max(...[...files, total].map(({ file }) => file.length));
  const row = ({ file, lines }: Omit<FileCoverage, "functions">, gaps = ""): string => {
    const run = lines.filter(([, count]) => count > 0).length;
    // Rounded down, so that 100% means every line.
    const share = lines.length === 0 ? 100 : Math.floor((1000 * run) / lines.length) / 10;
    const figures = `${share.toFixed(1).padStart(5)}%  ${`${run}/${lines.length}`.padStart(9)}`;
    return `${file.padEnd(width)}  ${figures} lines${gaps && `  not run: ${gaps}`}\n`;
  };
  printOutput(`\n${files.map((file) => row(file, showGaps(file))).join("")}${row(total)}`);
  printStatus("Wrote", shortPath(lcovFile));
}

/** `4, 9-12`. Lines with no code do not end a gap. */
function showGaps({ lines }: FileCoverage): string {
  const gaps: { first: number; last: number }[] = [];
  lines.forEach(([line, count], index) => {
    if (count > 0) return;
    const open = lines[index - 1]?.[1] === 0 ? gaps.at(-1) : undefined;
    if (open) open.last = line;
    else gaps.push({ first: line, last: line });
  });
  const shown = gaps.map(({ first, last }) => (first === last ? `${first}` : `${first}-${last}`));
  return (shown.length > MOST_GAPS_SHOWN ? [...shown.slice(0, MOST_GAPS_SHOWN), "…"] : shown).join(
    ", ",
  );
}
