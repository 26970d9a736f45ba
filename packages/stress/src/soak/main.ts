import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseCount } from "@nexacore/bench";
import { Command } from "commander";
import { type SoakSettings, soak } from "./soak.ts";

const settings = new Command("npm run soak --")
  .description("Strain examples/orders-api on loopback, with a PostgreSQL of its own.")
  .option("--seconds <count>", "how long", parseCount, 600)
  .option("--connections <count>", "clients, each with an open connection", parseCount, 5000)
  .option("--rate <count>", "things that they do in a second, in all", parseCount, 200)
  .option("--profile <name>", "how to build the service; debug adds the leak check", "release")
  .parse()
  .opts<SoakSettings>();

const folder = mkdtempSync(join(tmpdir(), "nexacore-soak-"));
const faults = await soak(settings, folder)
  .catch((error) => [error instanceof Error ? error.message : `${error}`])
  .finally(() => rmSync(folder, { recursive: true, force: true }));
for (const fault of faults) console.error(`Fault: ${fault}`);
if (faults.length === 0) console.log("Memory stayed flat, and no acknowledged write was lost.");
else process.exitCode = 1;
