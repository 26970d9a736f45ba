import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { alternate, type Benchmark } from "../benchmark.ts";
import { measure, NEXACORE } from "../measure.ts";

/** From typing a line to its answer, beside `go run` of a program of that one line. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const repl = spawn(NEXACORE, ["repl"], { cwd: folder, stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface({ input: repl.stdout })[Symbol.asyncIterator]();
  const requireAnswer = (answer: unknown, round: number): void => {
    if (answer !== `${round * 7}`) throw new Error(`${round} * 7 gave ${answer}`);
  };
  try {
    const { ours, peer } = await alternate(
      runs + 1,
      async (round) => {
        const start = performance.now();
        repl.stdin.write(`${round} * 7\n`);
        requireAnswer((await answers.next()).value, round);
        return performance.now() - start;
      },
      (round) => {
        const source = `package main\n\nimport "fmt"\n\nfunc main() { fmt.Println(${round} * 7) }\n`;
        writeFileSync(join(folder, "line.go"), source);
        const { stdout, milliseconds } = measure(["go", "run", "line.go"], folder);
        requireAnswer(stdout.trim(), round);
        return milliseconds;
      },
    );
    // The first round includes starting the REPL.
    const samples = { ours: ours.slice(1), peer: peer.slice(1) };
    return [
      { name: "a REPL line", unit: "ms", peerName: "go run", ...samples, target: { atMost: 1 } },
    ];
  } finally {
    repl.stdin.end();
    if (repl.exitCode === null) await once(repl, "exit");
  }
};
