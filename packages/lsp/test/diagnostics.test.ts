import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createFolder, createPackage, manifest, writeFiles } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { Editor, range, uriOf } from "./editor.ts";

const ANSWER = "pub fn answer() -> Int:\n    42\n";
const CALLER = "use answers\nfn main():\n    print(answers.answer() + 1)\n";
const WRONG = 'fn f() -> Int:\n    "a"\n';

test("the whole package follows unsaved edits, the edited file first", async () => {
  const folder = createPackage({
    "src/main.nx": CALLER,
    "src/answers.nx": ANSWER,
    "src/bad.nx": WRONG,
  });
  const [main, answers, bad] = ["main", "answers", "bad"].map((name) =>
    uriOf(folder, `src/${name}.nx`),
  );
  const editor = await Editor.start(uriOf(folder));
  await editor.expectCodes(bad, "E0301");

  editor.published.length = 0;
  editor.type(answers, ANSWER.replace("answer", "renamed"));
  await editor.expectCodes(main, "E0203");
  expect(editor.published.map(({ uri }) => uri)).toEqual([answers, main]);

  editor.close(answers);
  await editor.expectCodes(main);

  const unsaved = uriOf(folder, "src/new/extra.nx");
  editor.type(main, `use new.extra\n${CALLER}    extra.answer()\n`);
  await editor.expectCodes(main, "E0210");
  editor.type(unsaved, ANSWER);
  await editor.expectCodes(main);
});

test("open files come before the others, and a burst of edits is not checked one by one", async () => {
  const users = Object.fromEntries(["a", "b", "z"].map((name) => [`src/${name}.nx`, CALLER]));
  const folder = createPackage({ ...users, "src/answers.nx": ANSWER });
  const uri = (name) => uriOf(folder, `src/${name}.nx`);
  const editor = await Editor.start();
  editor.type(uri("z"), CALLER);
  editor.type(uri("answers"), ANSWER);
  await editor.expectCodes(uri("z"));
  await editor.expectCodes(uri("answers"));

  editor.published.length = 0;
  await editor.inOneBurst(() => {
    for (let n = 0; n < 100; n++) editor.type(uri("answers"), ANSWER.replace("answer", `name${n}`));
  });
  await editor.expectCodes(uri("b"), "E0203");
  expect(editor.published.length).toBeLessThan(20);
  expect([...new Set(editor.published.map((each) => each.uri))]).toEqual(
    ["answers", "z", "a", "b"].map(uri),
  );
});

test("changes on disk are noticed with no word from the editor", async () => {
  const folder = createPackage({ "src/main.nx": CALLER, "src/answers.nx": ANSWER + WRONG });
  const [main, answers, toml] = ["src/main.nx", "src/answers.nx", "nexa.toml"].map((file) =>
    uriOf(folder, file),
  );
  const editor = await Editor.start(uriOf(folder));
  await editor.expectCodes(answers, "E0301");

  writeFiles(folder, { "src/answers.nx": null });
  await editor.expectCodes(answers);
  await editor.expectCodes(main, "E0210");

  writeFiles(folder, {
    "src/answers.nx": Buffer.from([0x2f, 0x2f, 0xe9, 0x0a]),
    "nexa.toml": "[package",
  });
  expect(
    (await editor.waitFor(answers, (each) => each.diagnostics.length > 0)).diagnostics[0].message,
  ).toContain("UTF-8");
  await editor.waitFor(toml, (each) => each.diagnostics.length > 0);

  writeFiles(folder, { "src/answers.nx": ANSWER, "nexa.toml": manifest("app") });
  await editor.expectCodes(toml);
  await editor.expectCodes(main);
});

test("several packages share a buffer, a search and a rename", async () => {
  const folder = createFolder({
    "apps/shop/nexa.toml": manifest("shop", 'answers = { path = "../../answers" }'),
    "apps/shop/src/main.nx": CALLER,
    "answers/nexa.toml": manifest("answers"),
    "answers/src/lib.nx": ANSWER,
  });
  const [main, lib] = ["apps/shop/src/main.nx", "answers/src/lib.nx"].map((file) =>
    uriOf(folder, file),
  );
  const editor = await Editor.start(uriOf(folder));
  expect(await editor.askAt("definition", main, 2, 20)).toEqual([
    { uri: lib, range: range(0, 7, 13) },
  ]);
  expect((await editor.askAt("rename", lib, 0, 8, { newName: "reply" })).changes).toEqual({
    [lib]: [{ range: range(0, 7, 13), newText: "reply" }],
    [main]: [{ range: range(2, 18, 24), newText: "reply" }],
  });
  await expect(editor.askAt("rename", main, 2, 20, { newName: "reply" })).rejects.toThrow(
    "Rename it there",
  );
  expect(await editor.connection.sendRequest("workspace/symbol", { query: "answ" })).toHaveLength(
    1,
  );

  editor.type(lib, "use core.env\nfn answer() -> Int:\n    1\n");
  await editor.expectCodes(main, "E0204");
  await editor.expectCodes(lib, "W0202");
});

test("lone files, untitled buffers and the standard library need no folder", async () => {
  const folder = createFolder({ "answers.nx": ANSWER, "main.nx": CALLER });
  const [lone, untitled] = [uriOf(folder, "main.nx"), "untitled:Untitled-1"];
  const editor = await Editor.start();
  editor.type(lone, CALLER + WRONG);
  editor.type(untitled, CALLER);
  await editor.expectCodes(lone, "E0301");
  await editor.expectCodes(untitled, "E0210");
  expect(await editor.askAt("references", untitled, 1, 4)).toEqual([
    { uri: untitled, range: range(1, 3, 7) },
  ]);

  const [print] = await editor.askAt("definition", untitled, 2, 5);
  const { line, character } = print.range.start;
  editor.type(print.uri, readFileSync(fileURLToPath(print.uri), "utf8"));
  await editor.expectCodes(print.uri);
  expect((await editor.askAt("hover", print.uri, line, character)).contents.value).toContain(
    "fn print",
  );
  const users = (await editor.askAt("references", print.uri, line, character)).map(
    ({ uri }) => uri,
  );
  expect(users).toEqual(expect.arrayContaining([print.uri, lone, untitled]));

  editor.close(untitled);
  await editor.expectCodes(untitled);
  expect(editor.log).toEqual([]);
});

test("a new manifest turns lone files into a package", async () => {
  const folder = createFolder({ "src/answers.nx": ANSWER, "src/api/users.nx": CALLER });
  const users = uriOf(folder, "src/api/users.nx");
  const editor = await Editor.start();
  editor.type(users, CALLER);
  await editor.expectCodes(users, "E0210");
  writeFiles(folder, { "nexa.toml": manifest("app") });
  editor.notify("didSave", { textDocument: { uri: users } });
  await editor.expectCodes(users);
});

test("replies keep the editor's spelling of odd names and of links", async () => {
  const real = "a b#c%20é";
  const folder = createFolder({
    [`${real}/nexa.toml`]: manifest("app"),
    [`${real}/src/main.nx`]: CALLER,
    [`${real}/src/answers.nx`]: ANSWER + WRONG,
  });
  symlinkSync(join(folder, real), join(folder, "link #1"));
  const spelt = `${uriOf(folder)}/%6cink%20%231`;
  const [main, answers] = ["main", "answers"].map((name) => `${spelt}/src/${name}.nx`);
  const editor = await Editor.start();
  editor.type(main, CALLER);
  await editor.expectCodes(answers, "E0301");
  expect((await editor.askAt("definition", main, 2, 20))[0].uri).toBe(answers);

  const direct = uriOf(folder, real, "src/answers.nx");
  editor.type(direct, "");
  await editor.expectCodes(main, "E0203");
  await editor.expectCodes(answers);
});

test("an error that only the whole program shows stays in view through edits, until it is mended", async () => {
  const [uri, text] = ["untitled:1", "fn grow<T>(x: T):\n    grow([x])\nfn main():\n    grow(1)\n"];
  const editor = await Editor.start();
  editor.type(uri, text);
  const [{ range: first }] = await editor.expectCodes(uri, "E0611");

  editor.published.length = 0;
  editor.type(uri, `// One.\n${text}`);
  await editor.waitFor(uri);
  editor.type(uri, `// One.\n${text}// Two.\n`);
  await editor.waitFor(uri);
  const moved = range(first.start.line + 1, first.start.character, first.end.character);
  const shown = { diagnostics: [{ code: "E0611", range: moved }] };
  expect(editor.published).toMatchObject([shown, shown]);

  editor.type(uri, text.replace("[x]", "x"));
  await editor.expectCodes(uri);
});

test("what only `check` finds in a file that is no module is shown too", async () => {
  const folder = createPackage({
    "nexa.toml": `${manifest("app")}[sql]\ncheck = false\n`,
    "src/lib.nx": "pub use db.postgres.Pool\n",
    "migrations/first.sql": Buffer.from([0xff]),
  });
  const migration = uriOf(folder, "migrations/first.sql");
  const editor = await Editor.start(uriOf(folder));
  await editor.waitFor(migration, ({ diagnostics }) => /UTF-8/.test(diagnostics[0]?.message));
  writeFiles(folder, { "migrations/first.sql": null });
  await editor.expectCodes(migration);
});
