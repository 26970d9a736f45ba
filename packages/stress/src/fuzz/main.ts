import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseCount } from "@nexacore/bench";
import { INSTALLATION_FOLDER } from "@nexacore/system";
import { Command } from "commander";
import { type Findings, findFault, fuzz } from "./run.ts";
import { TARGETS } from "./targets/index.ts";
import type { Target } from "./targets/target.ts";

interface Options {
  readonly seed: number;
  readonly count?: number;
  readonly replay?: string;
}

const KEPT_INPUTS = join(INSTALLATION_FOLDER, "target", "fuzz");

const command = new Command("npm run fuzz --")
  .description("Give damaged inputs to the parsers. An input that shows a fault is kept.")
  .option("--seed <number>", "the same seed gives the same inputs", parseCount, 1)
  .option("--count <count>", "inputs for each parser (default: about a minute's)", parseCount)
  .option("--replay <file>", "only try this input");
const parsers = command.createArgument("[parsers...]", "default: all");
command.addArgument(parsers.choices(Object.keys(TARGETS))).parse();

const options = command.opts<Options>();
const folder = mkdtempSync(join(tmpdir(), "nexacore-fuzz-"));
try {
  for (const [name, target] of Object.entries(TARGETS)) {
    if (command.args.length === 0 || command.args.includes(name)) report(name, await run(target));
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}

async function run(target: Target): Promise<Findings> {
  const { seed, count = target.defaultCount, replay } = options;
  if (replay === undefined) return fuzz(target, folder, { seed, count });
  const outcomes = {};
  return { outcomes, fault: await findFault(target, folder, [readFileSync(replay)], outcomes) };
}

function report(name: string, { outcomes, fault }: Findings): void {
  const tally = Object.entries(outcomes).map(([outcome, count]) => `${count} ${outcome}`);
  console.log(`${name}: ${[...tally.sort(), fault ? "1 fault" : "no fault"].join(", ")}`);
  if (!fault) return;
  const kept = options.replay ?? join(KEPT_INPUTS, `${name}-${options.seed}`);
  if (options.replay === undefined) {
    mkdirSync(KEPT_INPUTS, { recursive: true });
    writeFileSync(kept, fault.input);
  }
  console.log(`${fault.reason}\n\nTo try it again: npm run fuzz -- ${name} --replay ${kept}\n`);
  process.exitCode = 1;
}
