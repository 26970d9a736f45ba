/** Which lines of the root package its tests ran. */
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type CountedPlace, countedFunctions, moduleToken } from "@nexacore/codegen";
import { prepareProjectCache, projectCacheFolder, targetFolder } from "@nexacore/project";
import {
  displayPath,
  documentedModule,
  isInTestsFolder,
  type ModuleId,
  PROGRAM,
  rootModules,
} from "@nexacore/semantics";
import { removeTree, writeAtomically } from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";

export interface FileCoverage {
  readonly file: string;
  readonly functions: readonly {
    readonly name: string;
    readonly line: number;
    readonly calls: number;
  }[];
  /** Each line that has code, in order, and how often it ran. */
  readonly lines: readonly (readonly [line: number, count: number])[];
}

/** Collects what the processes of one run of the tests count. */
export class CoverageRun {
  private readonly folder = mkdtempSync(join(tmpdir(), "nexacore-coverage-"));
  private readonly countsFile = join(this.folder, "counts");
  /** The variables to add to each test's environment. */
  readonly environment = { NEXACORE_COVERAGE: this.countsFile };

  constructor(private readonly workspace: Workspace) {
    writeFileSync(this.countsFile, "");
  }

  /** Writes the lcov file too. A lone file's goes to the user's cache, like its binary. */
  report(): { files: FileCoverage[]; lcovFile: string } {
    const { db, location } = this.workspace;
    const counts = this.readCounts();
    const files = rootModules(db, PROGRAM)
      .filter((module) => documentedModule(module) === null && !isInTestsFolder(module))
      .map((module) => coverageOf(this.workspace, module, counts))
      .filter(({ lines }) => lines.length > 0);
    prepareProjectCache(location);
    const folder = location.kind === "file" ? projectCacheFolder(location) : targetFolder(location);
    const lcovFile = join(folder, "coverage", "lcov.info");
    writeAtomically(lcovFile, files.map(lcovRecord).join(""));
    return { files, lcovFile };
  }

  dispose(): void {
    removeTree(this.folder);
  }

  private readCounts(): Map<string, number> {
    const counts = new Map<string, number>();
    const text = readFileSync(this.countsFile, "latin1");
    for (const [, place = "", count] of text.matchAll(/^(\S+) (\d+)$/gm)) {
      counts.set(place, (counts.get(place) ?? 0) + Number(count));
    }
    return counts;
  }
}

/** A line ran as often as the busiest step on it. */
function coverageOf(
  { db }: Workspace,
  module: ModuleId,
  counts: ReadonlyMap<string, number>,
): FileCoverage {
  const token = moduleToken(module);
  const countAt = ({ line, column }: CountedPlace): number =>
    counts.get(`${token}:${line}:${column}`) ?? 0;
  const functions = countedFunctions(db, module);
  const lines = new Map<number, number>();
  for (const place of functions.flatMap(({ start, steps }) => [start, ...steps])) {
    lines.set(place.line, Math.max(lines.get(place.line) ?? 0, countAt(place)));
  }
  return {
    file: displayPath(db, module),
    functions: functions.map(({ name, start }) => ({
      name,
      line: start.line,
      calls: countAt(start),
    })),
    lines: [...lines].sort(([left], [right]) => left - right),
  };
}

function lcovRecord({ file, functions, lines }: FileCoverage): string {
  return [
    `SF:${file}`,
    ...functions.map(({ name, line }) => `FN:${line},${name}`),
    ...functions.map(({ name, calls }) => `FNDA:${calls},${name}`),
    `FNF:${functions.length}`,
    `FNH:${functions.filter(({ calls }) => calls > 0).length}`,
    ...lines.map(([line, count]) => `DA:${line},${count}`),
    `LF:${lines.length}`,
    `LH:${lines.filter(([, count]) => count > 0).length}`,
    "end_of_record\n",
  ].join("\n");
}
