import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { KEYWORDS, parse, Token } from "@nexacore/syntax";
import { sourceFiles } from "@nexacore/testkit";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const wasm = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
await oniguruma.loadWASM(readFileSync(wasm));
const path = join(import.meta.dirname, "../syntaxes/nexacore.tmLanguage.json");
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(path, "utf8"), path),
}).loadGrammar("source.nexacore");

/** The innermost scope of each UTF-16 unit. */
function scopesOf(text: string): string[] {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopes = new Array(line.length + 1).fill("");
    for (const token of tokens) scopes.fill(token.scopes.at(-1), token.startIndex, token.endIndex);
    return scopes;
  });
}

test.each([
  ["/// «Docs»", "comment.line.documentation"],
  ['a // «"not a string»', "comment.line.double-slash"],
  ['"http:«//a»"', "string.quoted.double"],
  ['"a «{{» b"', "constant.character.escape"],
  ['"«\\u{1F600}»"', "constant.character.escape"],
  ['"«\\d»"', "invalid.illegal.escape"],
  ['r"«\\d{2}»"', "string.quoted.double.raw"],
  ['"""\n«if "a"»\n"""', "string.quoted.triple"],
  ['"{«user».id}"', "variable.other"],
  ['"{price«:>8.2»}"', "constant.other.format-spec"],
  ['"{names.join("«, »")} b"', "string.quoted.double"],
  ['"{User { id: 1 }.«id»}"', "variable.other.property"],
  ['"open {a\n«let»', "storage.type"],
  ["fn «or»(self)", "entity.name.function"],
  ['port.«or»("80")', "entity.name.function.call"],
  ["json.«decode»<List<User>>(text)", "entity.name.function.call"],
  ["use «async».task", "entity.name.namespace"],
  ["use a.{\n    b «as» c,\n}", "keyword.control.import"],
  ["pub «type» Id = Int", "storage.type"],
  ["let «type» = 1", "variable.other"],
  ['«test» "adds":', "storage.type.test"],
  ["    age: Int «where» age > 0", "keyword.control.where"],
  ["if «where» in places:", "variable.other"],
  ["«@json»(skip)", "entity.name.function.decorator"],
  ["Int.«MAX»", "variable.other.constant"],
  ["a: «Größe»", "entity.name.type"],
  ["«1_0.5e-3»", "constant.numeric.float"],
  ["0..«10»", "constant.numeric.integer"],
  ["0..«self».end", "variable.language.self"],
  ["pair.«0».1", "variable.other.property"],
])("%j is %s", (marked, scope) => {
  const scopes = scopesOf(marked.replace(/[«»]/g, "")).slice(
    marked.indexOf("«"),
    marked.indexOf("»") - 1,
  );
  expect(new Set(scopes)).toEqual(new Set([`${scope}.nexacore`]));
});

test.each([...KEYWORDS.keys()])("`%s` is a keyword", (keyword) => {
  expect(scopesOf(keyword)[0]).toMatch(/^(keyword|storage|constant\.language|variable\.language)/);
});

test("the grammar and the compiler agree on the strings, numbers and comments of real code", () => {
  const expected = new Map([
    [Token.StringText, /^(string|constant\.character)/],
    [Token.Int, /^(constant\.numeric\.integer|variable\.other\.property)/],
    [Token.Float, /^constant\.numeric\.float/],
    [Token.Name, /^(entity|variable|constant\.language|storage\.type|keyword\.control\.where)/],
  ]);
  const files = sourceFiles(["examples"]);
  expect(files.length).toBeGreaterThan(3);
  for (const { path, text } of files) {
    const { tokens, comments } = parse(text);
    const scopes = scopesOf(text);
    for (const { start } of comments) expect(scopes[start], `${path}@${start}`).toMatch(/^comment/);
    tokens.kinds.forEach((kind, token) => {
      const start = tokens.starts[token];
      if (!expected.has(kind) || text[start] === "\n") return;
      expect(scopes[start], `${path}@${start}`).toMatch(expected.get(kind));
    });
  }
});
