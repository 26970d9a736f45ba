import { createFolder, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";
import configuration from "../language-configuration.json";
import manifest from "../package.json";

test("the problem matcher reads the compiler's errors", async () => {
  const cwd = createFolder({ "my app.nx": "fn main():\n    print(1);\n" });
  const lines = (await nexacore(["check", "my app.nx"], { cwd })).stderr.split("\n");
  const problem = {};
  manifest.contributes.problemMatchers[0].pattern.forEach(({ regexp, ...groups }, index) => {
    const match = new RegExp(regexp).exec(lines[index]);
    for (const [name, group] of Object.entries(groups)) problem[name] = match?.[group];
  });
  expect(problem).toEqual({
    severity: "error",
    code: "E0106",
    message: "a line needs no `;` at its end",
    file: "my app.nx",
    line: "2",
    column: "13",
  });
});

test.each([
  ["fn main():", "indent"],
  ['    if url == "http://a": // why', "indent"],
  ["    some(x) =>", "indent"],
  ["    go() // like this:", undefined],
  ['    print("name:', undefined],
  ["    if done: return", undefined],
  ["    return", "outdent"],
  ['    fail AppError.new("no")', "outdent"],
  ["    return User {", undefined],
  ["    return match a:", "indent"],
  ["    returned = 1", undefined],
  ["/// Like this:", "none"],
])("Enter after %j", (line, indent) => {
  const rule = configuration.onEnterRules.find(({ beforeText }) =>
    new RegExp(beforeText).test(line),
  );
  expect(rule?.action.indent).toBe(indent);
});

test.each([
  ["    let users = [", true, false],
  ["    else if ready:", true, true],
  ["    else: 0", false, false],
  ["    })", false, true],
  ["    elsewhere()", false, false],
])("the indentation rules on %j", (line, increases, decreases) => {
  const { increaseIndentPattern, decreaseIndentPattern } = configuration.indentationRules;
  const matches = (pattern: string) => new RegExp(pattern).test(line);
  expect([matches(increaseIndentPattern), matches(decreaseIndentPattern)]).toEqual([
    increases,
    decreases,
  ]);
});
