import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createPackage, execute, nexacore, writeFiles } from "@nexacore/testkit";
import { expect, test } from "vitest";

const SOURCE = String.raw`test "a < b & \"c\" 🦀":
    print("]]> \u{0} \u{1b}[31mred")

test "sums":
    assert(1 + 1 == 3)
`;

test("--junit writes XML that keeps every title and output as text", async () => {
  const cwd = createPackage({ "src/lib.nx": SOURCE });
  const run = (file) => nexacore(["test", "--junit", file], { cwd });
  const ask = async (path) =>
    (await execute("xmllint", ["--xpath", `string(${path})`, "out/report.xml"], { cwd })).stdout;
  expect((await run("out/report.xml")).status).toBe(1);
  expect(await ask("concat(/testsuites/@tests, /testsuites/@failures, //testsuite/@name)")).toBe(
    "21src/lib.nx\n",
  );
  expect(await ask("//testcase[not(failure)]/@name")).toBe('a < b & "c" 🦀\n');
  expect(await ask("//system-out")).toBe("]]> \uFFFD red\n\n");
  expect(await ask("//testcase[@name='sums']/failure/@message")).toMatch(/^panic.*assert/);

  expect((await run("src/lib.nx")).status).toBe(2);
  expect(readFileSync(join(cwd, "src/lib.nx"), "utf8")).toBe(SOURCE);

  writeFiles(cwd, { "src/lib.nx": "fn" });
  await run("out/report.xml");
  expect(readFileSync(join(cwd, "out/report.xml"), "utf8")).toBe("");
});
