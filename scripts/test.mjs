// `npm test`: sets the checkout up, then lints, checks types and runs every test. Arguments after
// `--` go to vitest, and skip the first two.

import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildCompiler, run, tool } from "./commands.mjs";
import { ensureNodePackages, ensureSystemPackages } from "./prerequisites.mjs";

ensureNodePackages();
if (!ensureSystemPackages("tests")) process.exit(1);
buildCompiler();

const vitestArguments = process.argv.slice(2);
const checks = {
  lint: [tool("biome"), "check", "--error-on-warnings"],
  types: [tool("tsc"), "-p", "."],
};
const verdicts = vitestArguments.length > 0 ? [] : Object.entries(checks).map(runCheck);
const tests = runVitest();
const passed = tests.passed + verdicts.filter((hasPassed) => hasPassed).length;
const failed = tests.failed + verdicts.filter((hasPassed) => !hasPassed).length;
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;

function runCheck([name, command]) {
  const hasPassed = run(command) === 0;
  console.log(`${name}: ${hasPassed ? "ok" : "FAILED"}`);
  return hasPassed;
}

function runVitest() {
  const folder = mkdtempSync(join(tmpdir(), "nexacore-"));
  const file = join(folder, "results.json");
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${file}`];
  const status = run([tool("vitest"), "run", ...reporters, ...vitestArguments]);
  const files = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).testResults : [];
  rmSync(folder, { recursive: true });
  const count = (results, outcome) => results.filter((each) => each.status === outcome).length;
  // A file that fails to load, and a run that dies, have no failed test to show for it.
  const failures = files.map(({ assertionResults, status }) =>
    Math.max(count(assertionResults, "failed"), status === "failed" ? 1 : 0),
  );
  return {
    passed: count(
      files.flatMap((each) => each.assertionResults),
      "passed",
    ),
    failed: Math.max(
      failures.reduce((sum, each) => sum + each, 0),
      status === 0 ? 0 : 1,
    ),
  };
}
