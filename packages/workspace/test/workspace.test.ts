import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { locateProject } from "@nexacore/project";
import { LIBRARY_FOLDER } from "@nexacore/system";
import { createFolder, createPackage, manifest, writeFiles } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";
import { checkWorkspace } from "../src/diagnostics.ts";
import { Workspace } from "../src/workspace.ts";

const open = (path) => Workspace.open(locateProject(path));

/** Each diagnostic as `file: marked text: message`. */
function problems(workspace) {
  return checkWorkspace(workspace).map(({ primary: { at }, message }) => {
    const file = relative(workspace.location.folder, at.document.path);
    return `${file}: ${at.document.text.slice(at.start, at.end)}: ${message}`;
  });
}

describe("path dependencies", () => {
  /** Packages side by side, from `{ name: [its dependencies] }`. The first is opened. */
  function openPackages(graph, files = {}) {
    const entries = Object.entries(graph).flatMap(([name, needs]) => [
      [`${name}/nexa.toml`, manifest(name, ...needs.map((each) => `${each}.path = "../${each}"`))],
      [`${name}/src/lib.nx`, "pub let ONE: Int = 1\n"],
    ]);
    const root = createFolder({ ...Object.fromEntries(entries), ...files });
    return open(join(root, Object.keys(graph)[0]));
  }

  test("are followed to any depth, and a shared one is loaded once", async () => {
    const workspace = await openPackages(
      { app: ["left", "right-side"], left: ["base"], "right-side": ["base"], base: [] },
      { "app/src/lib.nx": "use right_side\n\npub let TWO: Int = right_side.ONE + 1\n" },
    );
    const names = [...workspace.project.packages.keys()];
    expect(names).toEqual(["std", "base", "left", "right_side", "app"]);
    expect(problems(workspace)).toEqual([]);
  });

  test("cannot be imported through another", async () => {
    const files = { "app/src/lib.nx": "use base\n" };
    const workspace = await openPackages({ app: ["left"], left: ["base"], base: [] }, files);
    expect(problems(workspace)).toEqual([expect.stringMatching(/^src\/lib.nx: base: /)]);
  });

  test.each([
    [
      { a: ["b"], b: ["c"], c: ["b"] },
      {},
      "../c/nexa.toml: b: packages depend on each other: b -> c -> b",
    ],
    [{ a: ["a"] }, {}, "nexa.toml: a: packages depend on each other: a -> a"],
    [{ a: ["b"] }, {}, 'nexa.toml: "../b": the folder of `b` does not exist'],
    [{ a: ["b"] }, { "b/x": "" }, "the folder of `b` has no nexa.toml"],
    [{ a: ["b"] }, { "b/nexa.toml": manifest("c") }, "is called `c`, not `b`"],
    [
      { a: ["b", "c"], b: ["c"] },
      { "c/nexa.toml": "[" },
      "../c/nexa.toml: : this is not valid TOML",
    ],
    [
      { a: ["b", "c"], c: [] },
      { "b/nexa.toml": manifest("b", 'c.path = "c"'), "b/c/nexa.toml": manifest("c") },
      "two different packages are called `c`",
    ],
  ])("mistake %# is one error", async (graph, files, message) => {
    expect(problems(await openPackages(graph, files))).toEqual([expect.stringContaining(message)]);
  });
});

describe("a workspace", () => {
  const MAIN = "use other\n\nfn main():\n    other.go()\n";
  const OTHER = "pub fn go():\n    print(1)\n";

  test("sees unsaved buffers, also of files that are not on disk, until they close", async () => {
    const folder = createPackage({ "src/main.nx": MAIN });
    const workspace = await open(folder);
    const path = join(folder, "src/other.nx");
    expect(problems(workspace)).toEqual([expect.stringContaining("src/main.nx: other")]);
    await workspace.setOverlay(path, OTHER);
    expect(problems(workspace)).toEqual([]);
    await workspace.setOverlay(path, OTHER.replace("1", "wrong"));
    expect(problems(workspace)).toEqual([expect.stringContaining("src/other.nx: wrong")]);
    writeFiles(folder, { "src/other.nx": OTHER });
    await workspace.setOverlay(path, null);
    expect(problems(workspace)).toEqual([]);
    await workspace.setOverlay(join(folder, "nexa.toml"), "[");
    expect(problems(workspace)).toEqual([expect.stringContaining("not valid TOML")]);
  });

  test("stands still until it is refreshed, and says whether anything changed", async () => {
    const folder = createPackage({ "src/main.nx": MAIN, "src/other.nx": OTHER });
    const workspace = await open(folder);
    expect(problems(workspace)).toEqual([]);
    writeFiles(folder, { "src/other.nx": OTHER, "src/notes.txt": "", "src/.#main.nx": "(" });
    expect(await workspace.refresh()).toBe(false);
    writeFiles(folder, { "src/new.nx": "let X = wrong\n" });
    expect(problems(workspace)).toEqual([]);
    expect(await workspace.refresh()).toBe(true);
    expect(problems(workspace)).toEqual([expect.stringContaining("src/new.nx: wrong")]);
  });

  test("maps paths to modules and back, and survives a loop of links", async () => {
    const folder = createPackage({ "src/api/users.nx": "" });
    symlinkSync("..", join(folder, "src/api/loop"));
    const workspace = await open(join(folder, "src/api/users.nx"));
    expect(problems(workspace)).toEqual([]);
    expect(workspace.moduleAt(join(folder, "src/api/users.nx"))).toBe("app:src/api/users.nx");
    expect(workspace.moduleAt(join(folder, "scripts/tool.nx"))).toBe(null);
    expect(workspace.pathOf("std:prelude.nx")).toBe(join(LIBRARY_FOLDER, "prelude.nx"));
  });

  test("gives one error for a file in another encoding", async () => {
    const other = Buffer.from("pub fn gé():\n    print(é)\n", "latin1");
    const workspace = await open(createPackage({ "src/main.nx": MAIN, "src/other.nx": other }));
    expect(problems(workspace)).toEqual([expect.stringMatching(/^src\/other.nx: .*not UTF-8/)]);
  });
});
