import { expect, test } from "vitest";
import { documentSymbols, folds, formatting, workspaceSymbols } from "../src/index.ts";
import { applyEdits, db, load, show } from "./fixture.ts";

test("document symbols nest, and survive a broken body", () => {
  const { module } = load(`
    use core.env
    let LIMIT: Int = 1
    struct User:
        id: Int where id > 0
    enum Shape:
        circle(radius: Float)
    impl Show for User:
        fn to_string(self) -> String:
            let = (
    fn
    test "adds up":
        ()
  `);
  const outline = (symbols, indent) =>
    symbols.flatMap(({ kind, name, detail, children }) => [
      `${indent}${kind} ${name} ${detail}`.trimEnd(),
      ...outline(children, `${indent}  `),
    ]);
  expect(outline(documentSymbols(db, module), "")).toEqual([
    "constant LIMIT Int",
    "struct User",
    "  field id Int",
    "enum Shape",
    "  variant circle (radius: Float)",
    "impl impl Show for User",
    "  method to_string (self) -> String",
    "test adds up",
  ]);
});

test("workspace symbols match loosely, best first", () => {
  load(
    "fn reuse_error():\n    ()\nfn other():\n    ()\n//- src/api/users.nx\nstruct User:\n    user_id: Int\n",
  );
  expect(
    workspaceSymbols(db, "user").map(({ container, range }) => `${container} ${show(range)}`),
  ).toEqual([
    "api.users api/users.nx: struct «User»:",
    "User api/users.nx: «user_id»: Int",
    "main fn «reuse_error»():",
  ]);
});

test("imports, comments, blocks and brackets fold", () => {
  const { module } = load(`
    use core.env
    use core.time
    // One,
    // two.
    fn f():
        if true:
            print([
                1,
            ])

    fn g(): ()
  `);
  expect(
    folds(db, module).map(({ kind, firstLine, lastLine }) => `${kind} ${firstLine}-${lastLine}`),
  ).toEqual(["imports 0-1", "comment 2-3", "code 4-8", "code 5-8", "code 6-8"]);
});

test("formatting touches only the lines that change, and leaves broken code alone", () => {
  const { module } = load("fn f():\n    print( 1+2 )\n    print(3)\n");
  const edits = formatting(db, module);
  expect(edits.map(({ text }) => text)).toEqual(["    print(1 + 2)\n"]);
  expect(formatting(db, load(applyEdits(module, edits)).module)).toEqual([]);
  expect(formatting(db, load("fn f(:\n").module).refused).toContain("syntax errors");
});
