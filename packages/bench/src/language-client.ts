import type { ChildProcess } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { endingOf, startChild } from "@nexacore/system";
import {
  createMessageConnection,
  type Diagnostic,
  type FullDocumentDiagnosticReport,
  type InitializeResult,
  type MessageConnection,
  type PublishDiagnosticsParams,
} from "vscode-languageserver-protocol/node";
import type { Command } from "./measure.ts";
import { residentMegabytes } from "./system.ts";

const PATIENCE_MILLISECONDS = 120_000;

/** An editor with one file open. It gets diagnostics in whichever way the server prefers. */
export class LanguageClient {
  private readonly server: ChildProcess;
  private readonly connection: MessageConnection;
  private readonly uri: string;
  private text: string;
  private version = 1;
  private mustAsk = false;
  private onPublished: (params: PublishDiagnosticsParams) => void = () => {};

  constructor(
    [program, ...words]: Command,
    private readonly folder: string,
    file: string,
  ) {
    this.uri = pathToFileURL(join(folder, file)).href;
    this.text = readFileSync(join(folder, file), "utf8");
    this.server = startChild(program, words, { cwd: folder, stdio: ["pipe", "pipe", "inherit"] });
    const { stdin, stdout } = this.server;
    if (!stdin || !stdout) throw new Error(`${program} has no pipes`);
    this.connection = createMessageConnection(stdout, stdin);
    this.server.on("exit", () => this.connection.dispose());
    this.connection.onRequest(() => null);
    this.connection.onNotification("textDocument/publishDiagnostics", (params) =>
      this.onPublished(params),
    );
    this.connection.listen();
  }

  async open(languageId: string): Promise<readonly Diagnostic[]> {
    const { capabilities }: InitializeResult = await this.connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: pathToFileURL(this.folder).href,
      capabilities: {
        textDocument: { diagnostic: {}, publishDiagnostics: { versionSupport: true } },
      },
    });
    this.mustAsk = capabilities.diagnosticProvider !== undefined;
    await this.connection.sendNotification("initialized", {});
    const { uri, version, text } = this;
    return this.diagnosticsAfter("didOpen", { textDocument: { uri, languageId, version, text } });
  }

  /** Sends only the change, as an editor does. It lies within one line. */
  replace(old: string, text: string): Promise<readonly Diagnostic[]> {
    const offset = this.text.indexOf(old);
    if (offset < 0) throw new Error(`${this.uri} has no ${old}`);
    const before = this.text.slice(0, offset);
    const start = {
      line: before.split("\n").length - 1,
      character: offset - before.lastIndexOf("\n") - 1,
    };
    const range = { start, end: { ...start, character: start.character + old.length } };
    this.text = before + text + this.text.slice(offset + old.length);
    const textDocument = { uri: this.uri, version: ++this.version };
    return this.diagnosticsAfter("didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  residentMegabytes(): number {
    return residentMegabytes(this.server.pid, "now");
  }

  async close(): Promise<void> {
    this.server.stdin?.end();
    if (this.server.kill()) await endingOf(this.server);
  }

  private async diagnosticsAfter(method: string, params: object): Promise<readonly Diagnostic[]> {
    const notified = this.connection.sendNotification(`textDocument/${method}`, params);
    const [diagnostics] = await Promise.all([
      this.mustAsk ? this.ask() : this.nextPublished(),
      notified,
    ]);
    return diagnostics;
  }

  private async ask(): Promise<readonly Diagnostic[]> {
    const report: FullDocumentDiagnosticReport = await this.connection.sendRequest(
      "textDocument/diagnostic",
      { textDocument: { uri: this.uri } },
    );
    return report.items;
  }

  private nextPublished(): Promise<readonly Diagnostic[]> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Error(`${this.uri} got no diagnostics`));
      const timer = setTimeout(giveUp, PATIENCE_MILLISECONDS);
      this.onPublished = ({ uri, version, diagnostics }) => {
        if (uri !== this.uri || version !== this.version) return;
        clearTimeout(timer);
        resolve(diagnostics);
      };
    });
  }
}
