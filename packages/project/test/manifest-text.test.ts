import { expect, test } from "vitest";
import { withDependency, withoutDependency } from "../src/edit/manifest-text.ts";

const HEAD = '# About us.\n[package]\nname = "app"  # ours\n';
const GIT = { git: "../x", tag: "v1" };
const INLINE = '{ git = "../x", tag = "v1" }';

test.each([
  ["", `\n[dependencies]\nmy_lib = ${INLINE}\n`],
  ["[dependencies] # none", `[dependencies] # none\nmy_lib = ${INLINE}`],
  [
    '[dependencies]\n  z = "1" # last\n\n# C.\n[c]\n',
    `[dependencies]\n  z = "1" # last\n  my_lib = ${INLINE}\n\n# C.\n[c]\n`,
  ],
  [
    '[dependencies]\n# Why.\nmy-lib   = { path = "a", allow = [] } # so\nb = "1"\n',
    '[dependencies]\n# Why.\nmy-lib   = { git = "../x", tag = "v1", allow = [] } # so\nb = "1"\n',
  ],
  [
    '[dependencies.my_lib] # Why.\ngit = "a" # where\nallow = ["fs"]\nrev = "b"\n[c]\n',
    '[dependencies.my_lib] # Why.\ngit = "../x" # where\nallow = ["fs"]\ntag = "v1"\n[c]\n',
  ],
  [
    '[dependencies]\nmy_lib.path = "a"\nb = "1"\n',
    '[dependencies]\nmy_lib.git = "../x"\nmy_lib.tag = "v1"\nb = "1"\n',
  ],
  [
    '[dependencies.b]\npath = "b"\n',
    `[dependencies.b]\npath = "b"\n\n[dependencies]\nmy_lib = ${INLINE}\n`,
  ],
])("adding to %j changes nothing else", (before, after) => {
  expect(withDependency(HEAD + before, "my_lib", GIT)).toBe(HEAD + after);
  const crlf = (text) => text.replaceAll("\n", "\r\n");
  expect(withDependency(crlf(HEAD + before), "my_lib", GIT)).toBe(crlf(HEAD + after));
});

test.each([
  [
    '[dependencies]\n# Kept.\nx = { allow = [\n"fs",\n] } # gone\nb = "1"',
    '[dependencies]\n# Kept.\nb = "1"',
  ],
  ['[dependencies]\nx.git = "a"\nb = "1"\nx.tag = "v"', '[dependencies]\nb = "1"\n'],
  ['[dependencies."x"]\npath = "a"\n\n# C.\n[c]\nx = 1\n', "\n# C.\n[c]\nx = 1\n"],
])("removing from %j changes nothing else", (before, after) => {
  expect(withoutDependency(HEAD + before, "x")).toBe(HEAD + after);
});

test("any name and path stay text", () => {
  const edited = withDependency("[dependencies]\n", "größe", { path: 'a"\\\n[b]' });
  expect(edited).toBe('[dependencies]\n"größe" = { path = "a\\"\\\\\\n[b]" }\n');
});

test("a layout that cannot be edited is refused", () => {
  const text = `dependencies = { x = "1" }\n${HEAD}`;
  expect(() => withDependency(text, "y", "1")).toThrow("cannot be edited");
  expect(() => withoutDependency(text, "x")).toThrow("cannot be edited");
});
