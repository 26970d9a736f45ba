import { createDiagnostic } from "@nexacore/syntax";
import picocolors from "picocolors";
import { expect, test } from "vitest";
import { renderJson, renderReport } from "../src/render/index.ts";

/** Gives a function that finds the range of a piece of the text. */
function source(text, path = "src/main.nx") {
  const document = { path, text };
  return (piece, length = piece.length) => {
    const start = text.indexOf(piece);
    return { document, start, end: start + length };
  };
}

function render(at, details = {}, colours = picocolors.createColors(false)) {
  const report = createDiagnostic("E0310", "it is wrong", at, details);
  return `\n${renderReport(report, { colours, showPath: (path) => path })}`;
}

test("says what, where and what to do", () => {
  const at = source(`${"\n".repeat(13)}    send(user.emial)\n`)("emial");
  const fixes = [{ title: "change it", edits: [{ at, text: "email" }] }];
  expect(render(at, { label: "did you mean `email`?", fixes })).toBe(`
error[E0310]: it is wrong
  --> src/main.nx:14:15
   |
14 |     send(user.emial)
   |               ^^^^^ did you mean \`email\`?`);
});

test("labels on one line hang below it", () => {
  const find = source("let total: Int = name + count");
  const secondary = [
    { at: find("Int"), text: "expected here" },
    { at: find("name"), text: "a String" },
  ];
  expect(render(find("count"), { label: "an Int", secondary })).toBe(`
error[E0310]: it is wrong
 --> src/main.nx:1:25
  |
1 | let total: Int = name + count
  |            ---   ----   ^^^^^ an Int
  |            |     |
  |            |     a String
  |            expected here`);
});

test("shows distant lines, other files, notes and the fixed source", () => {
  const find = source("let port = 80\r\na\r\nb\r\nport = 81\r\n");
  const secondary = [
    { at: find("port"), text: "declared here" },
    { at: source("fn other():", "src/b.nx")("other"), text: "also see" },
  ];
  const fixes = [{ title: "Make it `var`", edits: [{ at: find("let"), text: "var" }] }];
  expect(render(find("port = 81"), { secondary, notes: ["one\ntwo"], fixes })).toBe(`
error[E0310]: it is wrong
 --> src/main.nx:4:1
  |
1 | let port = 80
  |     ---- declared here
...
4 | port = 81
  | ^^^^^^^^^
  |
 ::: src/b.nx:1:4
  |
1 | fn other():
  |    ----- also see
  |
  = note: one
          two
help: make it \`var\`
  |
1 | var port = 80
  | ~~~`);
});

test("a fix that repeats the label is not shown again", () => {
  const at = source("let a = 1;")(";");
  const fixes = [{ title: "Remove it", edits: [{ at, text: "" }] }];
  expect(render(at, { label: "remove it", fixes })).not.toContain("help");
  expect(render(at, { fixes })).toContain("= help: remove it");
});

test("lines up under tabs and wide characters, and disarms control characters", () => {
  expect(render(source('\tf("日本😀e\u0301\x1b", 名前)')("名前"))).toContain(`
1 |     f("日本😀e\u0301␛", 名前)
  |                   ^^^^`);
});

test("shows a window of a very long line around each label", () => {
  const find = source(`[first, ${"1, ".repeat(50_000)}wrong, ${"2, ".repeat(50_000)}]`);
  const lines = render(find("wrong"), { secondary: [{ at: find("first"), text: "" }] }).split("\n");
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(140);
  expect(lines[4]).toMatch(/^1 \| \.\.\..*wrong.*\.\.\.$/);
  expect(lines[5].indexOf("^^^^^")).toBe(lines[4].indexOf("wrong"));
  expect(lines[7].indexOf("-----")).toBe(lines[6].indexOf("first"));
});

test("marks a long block on its first line, and an empty range with one caret", () => {
  const text = "match x:\n    a => 1\n    b => 2\n    c => 3\n";
  expect(render(source(text)(text))).toMatch(/1 \| match x:\n {2}\| \^{8}$/);
  const end = { ...source("if x")("x"), start: 4, end: 4 };
  expect(render(end, { label: "expected `:`" })).toContain("1 | if x\n  |     ^ expected `:`");
});

test("colour changes nothing else", () => {
  const at = source("let a = b")("b");
  const coloured = render(at, { label: "here" }, picocolors.createColors(true));
  const plain = render(at, { label: "here" });
  expect(coloured).not.toBe(plain);
  expect(coloured.replace(/\p{Cc}\[\d+m/gu, "")).toBe(plain);
});

test("JSON counts lines and columns from 1", () => {
  const at = source("a\n  bad")("bad");
  const fixes = [{ title: "fix", edits: [{ at, text: "good" }] }];
  const json = renderJson(createDiagnostic("W0001", "odd", at, { fixes }), (path) => path);
  const range = { file: "src/main.nx", line: 2, column: 3, endLine: 2, endColumn: 6 };
  expect(JSON.parse(json)).toMatchObject({
    code: "W0001",
    severity: "warning",
    message: "odd",
    ...range,
    fixes: [{ title: "fix", edits: [{ ...range, text: "good" }] }],
  });
});
