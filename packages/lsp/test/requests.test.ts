import { expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver-protocol/node";
import { Editor, range } from "./editor.ts";

const URI = "untitled:1";

test("columns are UTF-16 units, lines may end in CRLF, and positions past the end are clamped", async () => {
  const editor = await Editor.start();
  editor.type(URI, 'fn f(name: String):\r\n    print("😀é" + nmae)\r\n    name\r\n');
  const [typo] = await editor.expectCodes(URI, "E0201");
  expect(typo).toMatchObject({
    range: range(1, 18, 22),
    message: expect.stringContaining("did you mean `name`"),
  });

  const [fix] = await editor.ask("codeAction", URI, {
    range: range(1, 0, 0),
    context: { diagnostics: [] },
  });
  expect(fix).toMatchObject({ kind: "quickfix", isPreferred: true, diagnostics: [typo] });
  const [edit] = fix.edit.changes[URI];
  editor.change(URI, { range: edit.range, text: edit.newText });
  await editor.expectCodes(URI);

  expect((await editor.askAt("hover", URI, 2, 999)).range).toEqual(range(2, 4, 8));
  expect(await editor.askAt("hover", URI, 999, 0)).toBeNull();
  editor.change(
    URI,
    { range: range(2, 999, 999), text: ".nope" },
    { range: range(99, 0, 0), text: "// end" },
  );
  expect((await editor.expectCodes(URI, "E0310"))[0].range).toEqual(range(2, 9, 13));
});

test("answers take the form that the editor says it understands", async () => {
  const text = "struct A:\n    x: Int\nfn add(a: Int, b: Int):\n    add(a, b)\n    Dura\n";
  const answersTo = async (textDocument) => {
    const editor = await Editor.start(null, { textDocument });
    editor.type(URI, text);
    const { items } = await editor.askAt("completion", URI, 4, 8);
    const { signatures, activeParameter } = await editor.askAt("signatureHelp", URI, 3, 11);
    return {
      call: items.find(({ label }) => label === "add").textEdit.newText,
      imports: items.find(({ label }) => label === "Duration").additionalTextEdits,
      parameter: signatures[0].parameters[activeParameter].label,
      symbols: (await editor.ask("documentSymbol", URI)).map(({ name }) => name),
    };
  };
  const imports = [{ range: range(0, 0, 0), newText: "use core.time.Duration\n\n" }];
  expect(await answersTo({})).toEqual({
    call: "add",
    imports,
    parameter: "b: Int",
    symbols: ["A", "x", "add"],
  });
  expect(
    await answersTo({
      completion: { completionItem: { snippetSupport: true } },
      signatureHelp: {
        signatureInformation: { parameterInformation: { labelOffsetSupport: true } },
      },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    }),
  ).toEqual({ call: "add($0)", imports, parameter: [15, 21], symbols: ["A", "add"] });
});

test("tokens, hints, folds and formatting are in the protocol's terms", async () => {
  const editor = await Editor.start();
  editor.type(URI, "fn f():\n    let  n = 1\n");
  const { tokenTypes, tokenModifiers } = editor.capabilities.semanticTokensProvider.legend;
  const bit = (name) => 1 << tokenModifiers.indexOf(name);
  expect((await editor.ask("semanticTokens/full", URI)).data).toEqual([
    ...[0, 3, 1, tokenTypes.indexOf("function"), bit("declaration")],
    ...[1, 9, 1, tokenTypes.indexOf("variable"), bit("declaration") | bit("readonly")],
  ]);
  expect(await editor.ask("inlayHint", URI, { range: range(1, 0, 99) })).toMatchObject([
    { position: { line: 1, character: 10 }, label: ": Int" },
  ]);
  expect(await editor.ask("foldingRange", URI)).toEqual([{ startLine: 0, endLine: 1 }]);
  expect(await editor.ask("formatting", URI)).toMatchObject([{ newText: "    let n = 1\n" }]);

  editor.type(URI, "fn f(:\n");
  expect(await editor.ask("formatting", URI)).toBeNull();
  expect(editor.messages).toEqual([expect.stringContaining("syntax errors")]);
});

test("a failed or cancelled request does not take the server down", async () => {
  const editor = await Editor.start();
  editor.type(URI, "fn f():\n    ()\n");
  await expect(editor.ask("hover", URI)).rejects.toMatchObject({ code: -32603 });
  await expect(editor.connection.sendRequest("textDocument/hover", {})).rejects.toMatchObject({
    code: -32602,
  });
  await expect(editor.ask("unheardOf", URI)).rejects.toMatchObject({ code: -32601 });
  editor.notify("didOpen", {});
  for (const uri of [
    "file:///no/such/file.nx",
    "file:///%zz.nx",
    "file:///a%00.nx",
    "",
    "nonsense",
  ]) {
    expect(await editor.askAt("hover", uri, 0, 0)).toBeNull();
  }

  const cancellation = new CancellationTokenSource();
  editor.server.kill("SIGSTOP");
  for (let n = 0; n < 5; n++) editor.type(`untitled:busy-${n}`, "");
  const cancelled = editor.connection.sendRequest(
    "workspace/symbol",
    { query: "" },
    cancellation.token,
  );
  cancellation.cancel();
  await editor.connection.sendNotification("$/setTrace", { value: "off" });
  editor.server.kill("SIGCONT");
  await expect(cancelled).rejects.toMatchObject({ code: -32800 });

  expect((await editor.askAt("hover", URI, 0, 3)).contents.value).toBe("```nexacore\nfn f()\n```");
});

test("the server exits when told to, and when its input closes", async () => {
  const [told, left] = [await Editor.start(), await Editor.start()];
  expect(await told.connection.sendRequest("shutdown")).toBeNull();
  await told.connection.sendNotification("exit");
  expect(await told.exitStatus()).toBe(0);
  left.server.stdin.end();
  expect(await left.exitStatus()).toBe(1);
});
