import { readFileSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY, sourceFiles } from "@nexacore/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LSPErrorCodes } from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Editor, uriOf } from "./editor.ts";

const SEED = Number(process.env.NEXACORE_FUZZ_SEED ?? 1);
const ROUNDS = Number(process.env.NEXACORE_FUZZ_ROUNDS ?? 80);

const EXAMPLES = sourceFiles(["examples"]).map(({ path }) => join(REPOSITORY, path));
const SCRAPS = [
  ...'.,:(){}[]<>"=?@\n\t😀',
  "\r\n",
  "    ",
  "=>",
  "fn ",
  "match ",
  "impl ",
  "use ",
  "var ",
];
const AT_POSITION = [
  ...["hover", "definition", "typeDefinition", "implementation", "references", "documentHighlight"],
  ...["prepareRename", "rename", "completion", "signatureHelp"],
];
const IN_RANGE = ["codeAction", "inlayHint", "semanticTokens/range"];
const OF_DOCUMENT = ["documentSymbol", "foldingRange", "semanticTokens/full", "formatting"];

const place = fc.noBias(fc.nat());
const damage = fc.record({
  kind: fc.constantFrom("cut", "delete", "insert", "copy"),
  at: place,
  from: place,
  length: fc.integer({ min: 1, max: 40 }),
  scrap: fc.constantFrom(...SCRAPS),
});
const round = fc.record({
  example: place,
  damages: fc.array(damage, { minLength: 1, maxLength: 4 }),
  cursors: fc.array(place, { minLength: 2, maxLength: 2 }),
});

function damaged(text, { kind, at, from, length, scrap }) {
  const [start, source] = [at, from].map((each) => each % (text.length + 1));
  const inserted = { insert: scrap, copy: text.slice(source, source + length) }[kind] ?? "";
  const end = { cut: text.length, delete: start + length }[kind] ?? start;
  return text.slice(0, start) + inserted + text.slice(end);
}

test("no request fails anywhere in damaged code, and each kind finds something", async () => {
  const editor = await Editor.start();
  const answered = new Set();
  const rounds = fc.sample(round, { seed: SEED, numRuns: ROUNDS });
  for (const [number, { example, damages, cursors }] of rounds.entries()) {
    const path = EXAMPLES[example % EXAMPLES.length];
    const text = damages.reduce(damaged, readFileSync(path, "utf8"));
    // Lone files share one buffer, so that they share one graph, as the files of a package do.
    const uri = /\/(src|tests)\//.test(path.slice(REPOSITORY.length))
      ? uriOf(path)
      : "untitled:example";
    const document = TextDocument.create(uri, "", 0, text);
    const offsets = [damages.at(-1).at, ...cursors].map((each) => each % (text.length + 1));
    const positions = offsets.map((offset) => document.positionAt(offset));
    const ask = async (method, params) => {
      const answer = await editor.ask(method, uri, params).catch((error) => {
        if (method.endsWith("ename") && error.code === LSPErrorCodes.RequestFailed) return null;
        throw new Error(
          `round ${number}, ${method} ${JSON.stringify(params)}: ${editor.log}\n${text}`,
        );
      });
      if (answer && answer.length !== 0) answered.add(method);
    };

    editor.type(uri, text);
    const extras = { newName: "renamed", context: { diagnostics: [], includeDeclaration: true } };
    const range = {
      start: document.positionAt(Math.min(...offsets)),
      end: document.positionAt(Math.max(...offsets)),
    };
    await Promise.all([
      ...positions.flatMap((position) =>
        AT_POSITION.map((method) => ask(method, { position, ...extras })),
      ),
      ...IN_RANGE.map((method) => ask(method, { range, ...extras })),
      ...OF_DOCUMENT.map((method) => ask(method, {})),
      editor.connection.sendRequest("workspace/symbol", {
        query: text.slice(offsets[1]).slice(0, 2),
      }),
      editor.waitFor(uri),
    ]);
    expect(editor.log, `round ${number}:\n${text}`).toEqual([]);
  }
  // These two need luck: the cursor on one of few names, and damage that leaves no syntax error.
  const rare = ["implementation", "formatting"];
  const expected = [...AT_POSITION, ...IN_RANGE, ...OF_DOCUMENT].filter(
    (method) => !rare.includes(method),
  );
  expect([...answered]).toEqual(expect.arrayContaining(expected));
});
