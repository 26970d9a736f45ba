import { manifest } from "@nexacore/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseManifest } from "../src/manifest/parser.ts";

const VALID = manifest("orders-api", 'http = "0.1"', 'money = { path = "../money" }');

/** Each diagnostic as `marked text: message`. */
function mistakes(text) {
  return parseManifest(text).diagnostics.map(
    ({ primary: { at }, message }) => `${text.slice(at.start, at.end)}: ${message}`,
  );
}

test.each([
  VALID,
  VALID.replaceAll("\n", "\r\n"),
  `${manifest("orders-api")}[dependencies.money]\npath = '../money'`,
  manifest("orders-api", 'postgres = "^0.1.0"', 'money.path = "../money"'),
])("reads manifest %#", (text) => {
  expect(parseManifest(text)).toMatchObject({
    manifest: {
      name: "orders-api",
      dependencies: [{ name: "money", source: { path: "../money" } }],
    },
    diagnostics: [],
  });
});

test.each([
  ["edition", "editon", "editon: `[package]` has no key `editon`"],
  ["[package]", "[pakage]", "pakage: the manifest has no key `pakage`"],
  ['version = "0.1.0"\n', "", "package: `[package]` lacks `version`"],
  ['"2026"', "2026", "2026: `edition` must be text in quotes"],
  ['"2026"', '"2030"', 'knows the edition "2026", not "2030"'],
  ['"0.1.0"', '"1"', '"1": a version has three numbers'],
  ['"orders-api"', '"../x"', '"../x": a package\'s name is a letter'],
  ['"orders-api"', '"std"', "belongs to the standard library"],
  ['http = "0.1"', 'htp = "0.1"', "htp: there is no first-party library called `htp`"],
  ['http = "0.1"', 'http = "7"', '"7": nexacore ships version'],
  ['http = "0.1"', 'http = "new"', '"new": a pin is a range of versions'],
  ['http = "0.1"', "http = 0.1", "0.1: `http` must be text in quotes"],
  ["path =", "paht =", "paht: `[dependencies.money]` has no key `paht`"],
  ['path = "../money"', "allow = []", "a dependency needs a `path` or a `git`"],
  ["path =", 'git = "a", path =', "a `path` or a `git`, not both"],
  ["path =", 'tag = "v1", path =', '"v1": this goes with `git`'],
  ["path =", 'tag = "v1", rev = "abcdef0", git =', "a `tag` or a `rev`, not both"],
  ["path =", 'tag = "--all", git =', "this is not the name of a git tag"],
  ["path =", 'rev = "main", git =', "7 to 40 digits"],
  ["path =", 'version = "newest", git =', "a requirement is a range of versions"],
  ['path = "../money"', 'git = "--upload-pack=true"', "can start with `-`"],
  ['path = "../money"', 'git = "ssh://-oProxyCommand=true/x"', "can start with `-`"],
  ['path = "../money"', 'git = "ext::true"', "a repository is a folder, or is reached by"],
  ['path = "../money"', 'git = "helper://x"', "a repository is a folder, or is reached by"],
  ['path = "../money"', 'git = "https://me:secret@example.com/x"', "a password here"],
  ['"0.1"\n', '{ version = "0.1", allow = [] }\n', "its entry is only a version"],
  ['name = "orders-api"', "name = orders", "this is not valid TOML"],
  ['http = "0.1"', 'http = "0.1"\nhttp = "0.1"', "this is not valid TOML"],
])("%j written as %j is one mistake", (good, bad, expected) => {
  expect(mistakes(VALID.replace(good, bad))).toEqual([expect.stringContaining(expected)]);
});

test.each([
  [" = ", "\u00A0= ", "U+00A0"],
  ['"2026"', "“2026”", "curly quote"],
  ["\n", "\r", "CR alone"],
  ['"orders-api"', "orders", "needs quotes"],
])("%j written as %j is named", (good, bad, hint) => {
  const [{ notes }] = parseManifest(VALID.replaceAll(good, bad)).diagnostics;
  expect(notes).toEqual([expect.stringContaining(hint)]);
});

test("separate mistakes are all reported, in order", () => {
  const text = VALID.replace('"0.1.0"', "1").replace("http", "htp");
  expect(mistakes(text).map((each) => each.split(":")[0])).toEqual(["1", "htp"]);
});

test("a misspelt key comes with its fix", () => {
  const [{ fixes }] = parseManifest(VALID.replace("edition", "editon")).diagnostics;
  expect(fixes[0].edits[0].text).toBe("edition");
});

test("a damaged manifest is either read or explained", () => {
  const pieces = ["[", "]", "[[", '"', "=", ".", "\n", "{", "\\", "__proto__", "1e", "\0", "é"];
  const damage = fc.tuple(fc.nat(VALID.length), fc.nat(12), fc.constantFrom("", ...pieces));
  const property = fc.property(damage, ([at, length, inserted]) => {
    const parsed = parseManifest(VALID.slice(0, at) + inserted + VALID.slice(at + length));
    expect(parsed.manifest === null).toBe(parsed.diagnostics.length > 0);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
