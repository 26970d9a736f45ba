/** Ties a connection to the projects. What an answer says is decided in `@nexacore/ide`. */
import { VERSION } from "@nexacore/system";
import {
  type ClientCapabilities,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { DiagnosticsScheduler } from "./diagnostics/scheduler.ts";
import { registerRequests } from "./requests/index.ts";
import { Router } from "./requests/router.ts";
import { TaskQueue } from "./task-queue.ts";
import { Projects } from "./workspace/projects.ts";

/** Serves one editor. The process exits when the editor says so, or when `input` closes. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const queue = new TaskQueue((fault) => connection.console.error(fault));
  const projects = new Projects(queue);
  projects.listener = new DiagnosticsScheduler(connection, projects, queue);
  followDocuments(connection, projects, queue);

  connection.onInitialize((params) => {
    const client = params.capabilities;
    const features = registerRequests(new Router(connection, projects, queue, client));
    connection.onInitialized(() => {
      queue.post(() => projects.changeFolders(foldersOf(params), []));
      followFolders(connection, client, projects, queue);
    });
    return {
      serverInfo: { name: "nexacore", version: VERSION },
      capabilities: {
        ...features,
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.onShutdown(() => queue.run(() => projects.closeAll()));
  connection.listen();
}

function followDocuments(connection: Connection, projects: Projects, queue: TaskQueue): void {
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    // Taken now: by the task's turn, later edits may have changed the document again.
    const [text, version] = [document.getText(), document.version];
    queue.post(() => projects.edit(document.uri, text, version));
  });
  documents.onDidClose(({ document }) => queue.post(() => projects.close(document.uri)));
  documents.onDidSave(() => queue.post(() => projects.refreshFromDisk()));
  documents.listen(connection);
}

/** Each project watches its own files. Only the editor can tell of a package that is new. */
function followFolders(
  connection: Connection,
  { workspace }: ClientCapabilities,
  projects: Projects,
  queue: TaskQueue,
): void {
  connection.onDidChangeWatchedFiles(() => queue.post(() => projects.refreshFromDisk()));
  if (workspace?.workspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      queue.post(() => projects.changeFolders(added.map(uriOf), removed.map(uriOf))),
    );
  }
  if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
    const watchers = [{ globPattern: "**/nexa.toml" }];
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch((error: unknown) => queue.report(error));
  }
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  if (Array.isArray(workspaceFolders)) return workspaceFolders.map(uriOf);
  return rootUri ? [rootUri] : [];
}

function uriOf(folder: { readonly uri: string }): string {
  return folder.uri;
}
