import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { parseEnvFile } from "../src/env-file.ts";

const parse = (text) => parseEnvFile({ path: "/.env", text });

test.each([
  ["A=1\r\nB=2\r\n", { A: "1", B: "2" }],
  ["export A = 1 \n\n  # note\nB=", { A: "1", B: "" }],
  ["A=p#ss=w$rd", { A: "p#ss=w$rd" }],
  ["A=#fff\nB=1 # note\nC= # note", { A: "#fff", B: "1", C: "" }],
  ['A="a # b" # note\nB=\'it "is" \\n\'', { A: "a # b", B: 'it "is" \\n' }],
  ['A="one\\ntwo \\"2\\" C:\\dir"', { A: 'one\ntwo "2" C:\\dir' }],
  ['KEY="first\r\nsecond"\r\nB=1', { KEY: "first\nsecond", B: "1" }],
  ['A=`a "b"`\n2FA="\\$1"\rC=\u0085c\u00a0', { A: 'a "b"', "2FA": "\\$1", C: "c" }],
  ["A=1\nA=2\nexport=it's", { A: "2", export: "it's" }],
])("reads %j", (text, variables) => {
  expect(parse(text)).toEqual({ variables, problems: [] });
});

test.each([
  ["A=1\nport 80\nB=2", "must be `NAME=value`", "port 80"],
  ['A="open\nB=2', 'no closing "', "open"],
  ['A="a"b', "text follows", "b"],
  ["A=1\nB=a\0b", "NUL", "B=a\0b"],
])("refuses %j at its place", (text, message, marked) => {
  const [problem, ...others] = parse(text).problems;
  expect(problem.message).toContain(message);
  expect(text.slice(problem.primary.at.start, problem.primary.at.end)).toBe(marked);
  expect(others).toEqual([]);
});

test("takes the longest setting that Linux does, and names a longer one", () => {
  const { variables } = parse(`A=${"x".repeat(128 * 1024 - 3)}`);
  expect(spawnSync("/bin/true", { env: variables }).status).toBe(0);
  expect(variables.A).toHaveLength(128 * 1024 - 3);
  expect(parse(`A=x${variables.A}`).problems[0].message).toContain("128 KiB or more");
  expect(parse(`A="${"x".repeat(20_000_000)}"`).problems[0].message).toContain("over 1024 KiB");
});
