import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DiagnosticSeverity } from "vscode-languageserver-protocol/node";
import type { Benchmark, Comparison } from "../benchmark.ts";
import { median } from "../figure.ts";
import { LanguageClient } from "../language-client.ts";
import { type Command, NEXACORE, TSC } from "../measure.ts";
import { FIRST_SALT, nexacore, typescript, Workload } from "../workload/index.ts";

const OURS: Command = [NEXACORE, "lsp", "--stdio"];
const PEER: Command = [TSC, "--lsp", "--stdio"];

const EDITS_PER_SAMPLE = 20;
/** The pace of a quick typist. */
const KEYSTROKE_MILLISECONDS = 100;
/** Lets the servers finish what they do in the background after starting. */
const SETTLE_MILLISECONDS = 5000;
const MEMORY_EDITS = 10_000;
const MEMORY_READINGS = 100;

/** From an edit in one body to that file's diagnostics, and the server's memory over many edits. */
export const benchmark: Benchmark = async ({ folder, runs, modules }) => {
  const fewer = Math.ceil(modules / 10);
  const large = new Typist(OURS, new Workload(folder, nexacore, modules));
  const small = new Typist(OURS, new Workload(join(folder, "small"), nexacore, fewer));
  const peer = new Typist(PEER, new Workload(folder, typescript, modules));
  const typists = [large, small, peer];
  try {
    await Promise.all([
      large.client.open("nexacore"),
      small.client.open("nexacore"),
      peer.client.open("typescript"),
    ]);
    await sleep(SETTLE_MILLISECONDS);
    for (let round = 0; round <= runs; round++)
      for (const typist of typists) await typist.takeSample();
    const edit = { name: "edit to diagnostics", unit: "ms", ours: large.samples() };
    return [
      { ...edit, peerName: "tsc 7", peer: peer.samples(), target: { atMost: 3 } },
      {
        ...edit,
        peerName: `${fewer} modules`,
        isAgainstItself: true,
        peer: small.samples(),
        target: { atMost: 2 },
      },
      await measureMemory(large),
    ];
  } finally {
    await Promise.all(typists.map((typist) => typist.client.close()));
  }
};

/** Memory rises and falls with garbage collection, so each half counts with its peak. */
async function measureMemory(typist: Typist): Promise<Comparison> {
  const readings: number[] = [];
  while (readings.length < MEMORY_READINGS) {
    for (let count = 0; count < MEMORY_EDITS / MEMORY_READINGS; count++) await typist.edit();
    readings.push(typist.client.residentMegabytes());
    await sleep(KEYSTROKE_MILLISECONDS);
  }
  const half = MEMORY_READINGS / 2;
  return {
    name: `server's memory, second half of ${MEMORY_EDITS.toLocaleString("en")} edits`,
    unit: "MB",
    ours: [Math.max(...readings.slice(half))],
    peerName: "first half",
    isAgainstItself: true,
    peer: [Math.max(...readings.slice(0, half))],
    target: { atMost: 1.1 },
  };
}

/** Breaks and mends the first module in turn, so that a server which skips the work is caught. */
class Typist {
  readonly client: LanguageClient;
  private readonly medians: number[] = [];
  private edits = 0;
  private salt = String(FIRST_SALT);

  constructor(server: Command, { folder, language }: Workload) {
    this.client = new LanguageClient(server, folder, language.modulePath(0));
  }

  async edit(): Promise<number> {
    const isBroken = ++this.edits % 2 === 1;
    const salt = isBroken ? `"${FIRST_SALT + this.edits}"` : `${FIRST_SALT + this.edits}`;
    const start = performance.now();
    const diagnostics = await this.client.replace(this.salt, salt);
    const milliseconds = performance.now() - start;
    this.salt = salt;
    const errors = diagnostics.filter(({ severity }) => severity === DiagnosticSeverity.Error);
    if (errors.length !== Number(isBroken)) throw new Error(`${salt} gave ${errors.length} errors`);
    return milliseconds;
  }

  async takeSample(): Promise<void> {
    const times: number[] = [];
    while (times.length < EDITS_PER_SAMPLE) {
      await sleep(KEYSTROKE_MILLISECONDS);
      times.push(await this.edit());
    }
    this.medians.push(median(times));
  }

  /** The first only warms the server up. */
  samples(): number[] {
    return this.medians.slice(1);
  }
}
