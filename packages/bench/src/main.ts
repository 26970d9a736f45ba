import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { INSTALLATION_FOLDER } from "@nexacore/system";
import { Command } from "commander";
import type { Benchmark, Settings } from "./benchmark.ts";
import { figureOf } from "./figure.ts";
import { goVersion } from "./go-toolchain.ts";
import { parseCount } from "./options.ts";
import { publish } from "./publish.ts";
import { TABLE_HEADER, tableRow } from "./table.ts";
import { go, nexacore, typescript, Workload } from "./workload/index.ts";
import { SERVICE_LANGUAGES, Service } from "./workload/service/index.ts";

type Options = Omit<Settings, "folder"> & { readonly generate?: string; readonly write?: true };

/** The order of the table: compiling, running, serving. Any other benchmark follows these. */
const FIRST = "check build service watch editor repl sql scale programs tasks http query".split(
  " ",
);

const FOUND = readdirSync(join(import.meta.dirname, "benchmarks"))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => basename(file, ".ts"));
const NAMES = [...new Set([...FIRST, ...FOUND])].filter((name) => FOUND.includes(name));

const command = new Command("npm run bench --")
  .description("Measure NexaCore side by side with its peers.")
  .option(
    "--runs <count>",
    "samples of each side; the slowest benchmarks take fewer",
    parseCount,
    5,
  )
  .option("--modules <count>", "size of the compile-time workload", parseCount, 200)
  .option("--write", "put the figures into docs/performance.md and its chart")
  .option("--generate <folder>", "only write that workload and the service, in each language");
command.addArgument(command.createArgument("[names...]", "default: all").choices(NAMES)).parse();

const options = command.opts<Options>();
if (options.generate === undefined) await runAll(command.args.length > 0 ? command.args : NAMES);
else generate(options.generate);

function generate(folder: string): void {
  for (const each of [nexacore, go, typescript]) new Workload(folder, each, options.modules);
  for (const each of Object.values(SERVICE_LANGUAGES)) new Service(join(folder, "service"), each);
}

async function runAll(names: readonly string[]): Promise<void> {
  const machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores`;
  const settings = `with \`--runs ${options.runs} --modules ${options.modules}\``;
  const conditions = [machine, goVersion(), settings].filter((part) => part !== null).join(", ");
  console.log(`${conditions}. Medians, with their ranges.\n\n${TABLE_HEADER}`);
  const durations: string[] = [];
  for (const name of names) {
    const { benchmark }: { benchmark: Benchmark } = await import(`./benchmarks/${name}.ts`);
    const folder = mkdtempSync(join(tmpdir(), "nexacore-bench-"));
    const start = performance.now();
    try {
      const figures = (await benchmark({ ...options, folder })).map(figureOf);
      for (const figure of figures) console.log(tableRow(figure));
      if (options.write) publish(INSTALLATION_FOLDER, NAMES, name, { conditions, figures });
    } catch (error) {
      console.error(`${name} failed: ${error instanceof Error ? error.message : error}`);
      process.exitCode = 1;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
    durations.push(`${name} ${Math.round((performance.now() - start) / 1000)} s`);
  }
  console.log(`\nTime taken: ${durations.join(", ")}.`);
}
