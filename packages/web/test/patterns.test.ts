import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@nexacore/syntax";
import { REPOSITORY } from "@nexacore/testkit";
import { Program } from "@nexacore/testkit/program";
import { expect, test } from "vitest";

// The server checks its routes again when it starts, so both are held to the table in its tests.
const SERVER_TEST = join(REPOSITORY, "stdlib/test/web/service/tests/patterns_test.nx");
const table = parse(readFileSync(SERVER_TEST, "utf8")).declarations.find(
  ({ header }) => header.name?.text === "PATTERNS",
);
const rows = table.header.value.elements.map((row) =>
  row.elements.map((text) => text.parts.join("")),
);

const program = new Program();

test.each(rows)("%j and %j make %j", (prefix, path, joined, mistake) => {
  const again = mistake ? "" : `.get(r"${joined}", fn() => 2)`;
  const text = `use web.http.App
fn main():
    let app = App.new().mount(r"${prefix}", App.new().get(r"${path}", fn() => 1))${again}
    let _ = app.bind("127.0.0.1", 0)
`;
  const diagnostics = program.replace({ "src/main.nx": text }).diagnostics();
  expect(diagnostics.map(({ message }) => message)).toEqual([
    `the route \`GET ${joined}\` ${mistake || "is declared twice"}`,
  ]);
});
