import { readFileSync } from "node:fs";
import { buildProgram, type ProcessOptions, type Started, start } from "@nexacore/testkit";
import { afterAll, beforeAll, expect } from "vitest";

/**
 * Builds a program that calls `driver.serve`, with sanitizers, and keeps it running for the whole
 * test file. The program answers each line of JSON with another: `{ ok }` or `{ error }`. It must
 * end with nothing leaked.
 */
export function useDriver(source: URL, options: () => ProcessOptions = () => ({})) {
  let program: Started;
  beforeAll(async () => {
    const files = {
      "src/main.nx": readFileSync(source, "utf8"),
      "src/driver.nx": readFileSync(new URL("driver.nx", import.meta.url), "utf8"),
    };
    program = start(await buildProgram(files, ["--sanitize"]), [], options());
  });
  afterAll(async () => {
    if (!program) return;
    program.child.stdin?.end();
    const { status, stderr } = await program.finished;
    expect(stderr).not.toMatch(/Sanitizer|runtime error|leak|panic/);
    expect(status).toBe(0);
  });
  return async (question: string, details: object = {}) => {
    program.child.stdin?.write(`${JSON.stringify({ [question]: details })}\n`);
    return JSON.parse((await program.waitFor(/^.*\n/))[0]);
  };
}
