import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import type { Benchmark, Settings } from "./benchmark.ts";
import { TABLE_HEADER, tableRow } from "./table.ts";
import { go, nexacore, typescript, Workload } from "./workload/index.ts";

type Options = Omit<Settings, "folder"> & { readonly generate?: string };

const NAMES = readdirSync(join(import.meta.dirname, "benchmarks"))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => basename(file, ".ts"));

const command = new Command("npm run bench --")
  .description("Measure NexaCore side by side with its peers.")
  .option("--runs <count>", "samples of each side", parseCount, 7)
  .option("--modules <count>", "size of the compile-time workload", parseCount, 200)
  .option("--generate <folder>", "only write that workload, in NexaCore, Go and TypeScript");
command.addArgument(command.createArgument("[names...]", "default: all").choices(NAMES)).parse();

const options = command.opts<Options>();
if (options.generate === undefined) await runAll(command.args.length > 0 ? command.args : NAMES);
else
  for (const each of [nexacore, go, typescript])
    new Workload(options.generate, each, options.modules);

async function runAll(names: readonly string[]): Promise<void> {
  const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  console.log(`${machine}. Medians of ${options.runs} runs, with their ranges.\n\n${TABLE_HEADER}`);
  for (const name of names) {
    const { benchmark }: { benchmark: Benchmark } = await import(`./benchmarks/${name}.ts`);
    const folder = mkdtempSync(join(tmpdir(), "nexacore-bench-"));
    try {
      for (const each of await benchmark({ ...options, folder })) console.log(tableRow(each));
    } catch (error) {
      console.error(`${name} failed: ${error instanceof Error ? error.message : error}`);
      process.exitCode = 1;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}

function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a positive whole number.");
}
