import { join } from "node:path";
import { buildPath, type ProcessOptions, type Started, start } from "@nexacore/testkit";
import { afterAll, beforeAll, expect } from "vitest";

/**
 * Builds one of `programs/` with sanitizers, and keeps it running for the whole test file. It
 * answers each line of JSON with another: `{ ok }` or `{ error }`. It must end with nothing leaked.
 */
export function useOracle(name: string, options: () => ProcessOptions = () => ({})) {
  let program: Started;
  beforeAll(async () => {
    const binary = await buildPath(join(import.meta.dirname, "programs", name), ["--sanitize"]);
    program = start(binary, [], options());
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
