import { parse } from "@nexacore/syntax";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LiteralMap } from "../src/source/positions.ts";
import { placeholdersOf } from "../src/text/placeholders.ts";
import { splitStatements } from "../src/text/statements.ts";

test.each([
  ["a; b;; -- c;\n d", ["a", "b", "d"]],
  ["a ';''' \";\"; b", ["a ';''' \";\"", "b"]],
  ["a E'\\';' '\\'; b", ["a E'\\';' '\\'", "b"]],
  ["a $x$ $$; $x$; /* /* ; */ ; */ b", ["a $x$ $$; $x$", "b"]],
  ["create rule r do (a; b); c", ["create rule r do (a; b)", "c"]],
  [
    "f begin atomic select case when a then 1 end; end; c",
    ["f begin atomic select case when a then 1 end; end", "c"],
  ],
  [
    "begin; select case when a then 1 end; end; c",
    ["begin", "select case when a then 1 end", "end", "c"],
  ],
  ["\\restrict a'b\nc;\n\\unrestrict", ["c"]],
  ["copy t from stdin;\nit's; data\n\\.\nb", ["copy t from stdin", "b"]],
  ["a 'never closed; b", ["a 'never closed; b"]],
])("splits %j", (script, statements) => {
  expect(splitStatements(script).map(({ start, end }) => script.slice(start, end))).toEqual(
    statements,
  );
});

test.each([
  ["select $1, $12, $1", [1, 12, 1]],
  ["select '$1', \"$2\", a$3, $$ $4 $$ -- $5\n/* $6 */", []],
  ["create or replace function f(int) returns int return $1", []],
  ["prepare p as select $1", []],
])("finds the parameters of %j", (sql, numbers) => {
  expect(placeholdersOf(sql).map(({ number }) => number)).toEqual(numbers);
});

test("each character of a string's value is traced to its spelling", () => {
  const pieces = [
    "x",
    " ",
    "é",
    "😀",
    "\\n",
    "\\t",
    '\\"',
    "\\\\",
    "\\u{1F600}",
    "\\u{e9}",
    "{{",
    "}}",
  ];
  const line = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((each) => each.join(""));
  const style = fc.record({
    prefix: fc.constantFrom("", "r"),
    lineBreak: fc.constantFrom("\n", "\r\n"),
    margin: fc.constantFrom("", "  ", "\t"),
    isHanging: fc.boolean(),
  });
  const property = fc.property(
    fc.array(line, { minLength: 1, maxLength: 4 }),
    style,
    (lines, how) => {
      const { prefix, lineBreak, margin, isHanging } = how;
      const marked = lines.map((each) => (each === "" ? "" : `${margin}${each}@`)).join(lineBreak);
      const content = isHanging ? `${marked}@` : `${lineBreak}${marked}${lineBreak}${margin}`;
      const source = `let A = ${prefix}"""${content}"""\n`;
      const file = parse(source);
      expect(file.diagnostics).toEqual([]);
      const value = file.declarations[0].header.value.parts[0] ?? "";
      const map = new LiteralMap(file, 3);
      const marksIn = (text: string) => [...text.matchAll(/@/g)].map((match) => match.index);
      expect(marksIn(value).map((start) => map.toFile({ start, end: start + 1 }).start)).toEqual(
        marksIn(source),
      );
      expect(marksIn(source).map((offset) => map.toValue(offset))).toEqual(marksIn(value));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
