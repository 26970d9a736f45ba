import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { NEXACORE } from "@nexacore/testkit";
import { onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-languageserver-protocol/node";

export function uriOf(...parts: string[]): string {
  return pathToFileURL(join(...parts)).href;
}

/** Plays the editor to a real `nexacore lsp`, which ends with the test. */
export class Editor {
  readonly server = spawn(NEXACORE, ["lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  private held: Buffer[] | null = null;
  private readonly input = new Writable({
    write: (chunk, _, done) => {
      if (!this.held) return void this.server.stdin.write(chunk, done);
      this.held.push(chunk);
      done();
    },
  });
  readonly connection = createMessageConnection(this.server.stdout, this.input);
  /** Every `publishDiagnostics` so far. */
  readonly published = [];
  readonly messages = [];
  readonly log = [];
  capabilities;
  private readonly versions = new Map<string, number>();
  private wake = () => {};

  static async start(rootUri: string | null = null, capabilities = {}) {
    const editor = new Editor();
    const { connection, server } = editor;
    onTestFinished(() => void server.kill());
    server.on("exit", () => connection.dispose());
    connection.onNotification("textDocument/publishDiagnostics", (params) => {
      editor.published.push(params);
      editor.wake();
    });
    connection.onNotification("window/showMessage", ({ message }) => editor.messages.push(message));
    connection.onNotification("window/logMessage", ({ message }) => editor.log.push(message));
    connection.listen();
    const params = { processId: process.pid, rootUri, capabilities };
    editor.capabilities = (await connection.sendRequest("initialize", params)).capabilities;
    await connection.sendNotification("initialized", {});
    return editor;
  }

  /** Opens the document if it is not open. */
  type(uri: string, text: string): void {
    if (this.versions.has(uri)) {
      this.change(uri, { text });
      return;
    }
    this.versions.set(uri, 1);
    this.notify("didOpen", { textDocument: { uri, languageId: "nexacore", version: 1, text } });
  }

  change(uri: string, ...contentChanges): void {
    const version = this.versions.get(uri) + 1;
    this.versions.set(uri, version);
    this.notify("didChange", { textDocument: { uri, version }, contentChanges });
  }

  /** What `send` writes arrives together, however busy the machine is. */
  async inOneBurst(send: () => void): Promise<void> {
    this.held = [];
    send();
    // Messages are written in order, so this one is the last.
    await this.connection.sendNotification("$/setTrace", { value: "off" });
    this.server.stdin.write(Buffer.concat(this.held));
    this.held = null;
  }

  close(uri: string): void {
    this.versions.delete(uri);
    this.notify("didClose", { textDocument: { uri } });
  }

  notify(method: string, params): void {
    void this.connection.sendNotification(`textDocument/${method}`, params);
  }

  ask(method: string, uri: string, params = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri },
      ...params,
    });
  }

  askAt(method: string, uri: string, line: number, character: number, params = {}) {
    return this.ask(method, uri, { position: { line, character }, ...params });
  }

  /** Waits until the document's latest text has diagnostics with just these codes. */
  async expectCodes(uri: string, ...codes: string[]) {
    const matches = ({ diagnostics }) =>
      diagnostics.map(({ code }) => code).join() === codes.join();
    return (await this.waitFor(uri, matches)).diagnostics;
  }

  async waitFor(uri: string, isWanted = (_) => true) {
    const patience = AbortSignal.timeout(60_000);
    patience.addEventListener("abort", () => this.wake());
    for (;;) {
      const last = this.published.findLast((each) => each.uri === uri);
      const version = this.versions.get(uri);
      if (last && (!version || last.version === version) && isWanted(last)) return last;
      if (patience.aborted)
        throw new Error(`${uri} still has ${JSON.stringify(last)}\n${this.log}`);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  async exitStatus(): Promise<number> {
    return this.server.exitCode ?? (await once(this.server, "exit"))[0];
  }
}

export function range(line: number, start: number, end: number) {
  return { start: { line, character: start }, end: { line, character: end } };
}
