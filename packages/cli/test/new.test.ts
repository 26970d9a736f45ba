import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

// `package.test.ts` runs the tests of the default template, from an installed copy.
test.each([
  [["--lib"], [".gitignore", "nexa.toml", "src"]],
  [
    ["--template", "cli"],
    [".gitignore", "nexa.toml", "src"],
  ],
  [
    ["--template", "postgres"],
    [".dockerignore", ".gitignore", "Dockerfile", "migrations", "nexa.toml", "src", "tests"],
  ],
])("new %j is formatted, has no warning, and passes its test", async (flags, entries) => {
  const cwd = join(createFolder(), "nested", "my-app");
  expect((await nexacore(["new", cwd, ...flags])).status).toBe(0);
  expect(readdirSync(cwd).sort()).toEqual(entries);
  expect(readFileSync(join(cwd, "nexa.toml"), "utf8")).toContain('name = "my-app"');
  expect((await nexacore(["fmt", "--check"], { cwd })).status).toBe(0);
  expect(await nexacore(["test", "--locked"], { cwd })).toMatchObject({
    stdout: expect.stringContaining("1 passed, 0 failed"),
    stderr: expect.not.stringContaining("warning"),
  });
});

test.each([
  ["taken", "already exists, and is not empty"],
  ["taken/notes", "already exists"],
  ["missing/../taken", "already exists"],
  ["", "already exists"],
  ["2fast", "a package's name is a letter"],
  ["match", "it is a keyword"],
])("new %s is refused, and writes nothing", async (name, message) => {
  const cwd = createFolder({ "taken/notes": "mine" });
  expect(await nexacore(["new", name], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(cwd, { recursive: true })).toEqual(["taken", "taken/notes"]);
});
