import { createPackage, writeFiles } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Editor, uriOf } from "./editor.ts";

const SCHEMA = `create table users (id uuid primary key, "Full name" text not null, nickname text);
create table orders (user_id uuid not null, total int8 not null);
`;

function source(call: string, before = ""): string {
  return `use db.postgres.Pool\n${before}\n/// Runs.\nasync fn run(pool: Pool) -> Result<Void>:\n    await pool.${call}?\n`;
}

test("queries are checked, explained, completed and fixed as the schema changes", async () => {
  const folder = createPackage({ "migrations/0001_a.sql": SCHEMA, "src/lib.nx": "" });
  const [uri, migration] = [uriOf(folder, "src/lib.nx"), uriOf(folder, "migrations/0002_b.sql")];
  const editor = await Editor.start(uriOf(folder));
  let document: TextDocument;
  /** Gives the position of the `|`. */
  const type = (text: string) => {
    document = TextDocument.create(uri, "nexacore", 0, text.replace("|", ""));
    editor.type(uri, document.getText());
    return document.positionAt(text.indexOf("|"));
  };
  const completions = async (sql: string) => {
    const { items } = await editor.ask("completion", uri, {
      position: type(source(`exec("${sql}")`)),
    });
    return items.map((item) => item.textEdit.newText);
  };
  /** An action appears once PostgreSQL has described the query. */
  const apply = async (title: string, position) => {
    const request = { range: { start: position, end: position }, context: { diagnostics: [] } };
    const find = async () =>
      (await editor.ask("codeAction", uri, request)).find((each) => each.title === title);
    await expect.poll(find, { timeout: 60_000 }).toBeDefined();
    return TextDocument.applyEdits(document, (await find()).edit.changes[uri]);
  };

  // The server answers before PostgreSQL has started.
  const early = type(source('exec("select |nicknam from users")'));
  await editor.expectCodes(uri);
  expect((await editor.ask("hover", uri, { position: early })).contents.value).toContain("Sql");
  await editor.expectCodes(uri, "E0801");
  expect(await apply("Change it to `nickname`", early)).toBe(
    source('exec("select nickname from users")'),
  );

  expect(await completions("select * from |")).toEqual(["orders", "users"]);
  expect(await completions("select u.n| from users u, orders")).toEqual([
    "id",
    '\\"Full name\\"',
    "nickname",
  ]);
  expect(await completions("select | from orders")).toEqual([
    "user_id",
    "total",
    "orders",
    "users",
  ]);

  const call = 'query<Row>("select id, nickname from users limit $1", [5])';
  const position = type(source(call.replace("id", "|id")));
  const struct =
    "use core.uuid.Uuid\nuse db.postgres.Pool\n\nstruct Row:\n    id: Uuid\n    nickname: Option<String>\n";
  const written = await apply("Write `struct Row` for this query", position);
  expect(written).toBe(source(call).replace("use db.postgres.Pool\n", struct));
  expect((await editor.ask("hover", uri, { position })).contents.value).toMatch(
    /\$1: Int +\/\/ bigint\n.*\nid: Uuid +\/\/ uuid\nnickname: Option<String> +\/\/ text; `users.nickname` is not/,
  );

  const stale = written
    .replace("    id: Uuid\n", "    /// Gone.\n    age: Int\n")
    .replace("Option<String>", "String // kept");
  expect(
    await apply("Make `Row` match this query", type(stale.replace("query", "|query"))),
  ).toContain("struct Row:\n    nickname: Option<String> // kept\n    id: Uuid\n");

  type(written.replace("Option<String>", "String"));
  await editor.expectCodes(uri, "E0807");
  writeFiles(folder, { "migrations/0002_b.sql": "alter table users alter nickname set not nul;" });
  await editor.expectCodes(migration, "E0808");
  writeFiles(folder, { "migrations/0002_b.sql": "alter table users alter nickname set not null;" });
  await editor.expectCodes(migration);
  const hover = async () =>
    (
      await editor.ask("hover", uri, {
        position: document.positionAt(document.getText().indexOf("limit")),
      })
    ).contents.value;
  await expect.poll(hover, { timeout: 60_000 }).toContain("nickname: String");
  await editor.expectCodes(uri);
  expect(editor.log).toEqual([]);
});
