import { commands, type ExtensionContext, type OutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const PATH_SETTING = "nexacore.path";

let client: LanguageClient | null = null;
/** Restarts queue up behind this, so that two servers never run at once. */
let lastChange: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel("NexaCore");
  const restart = (): Promise<void> => {
    lastChange = lastChange.then(stopServer).then(() => startServer(output));
    return lastChange;
  };
  context.subscriptions.push(
    output,
    commands.registerCommand("nexacore.restartServer", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(PATH_SETTING)) void restart();
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastChange.then(stopServer);
}

async function startServer(outputChannel: OutputChannel): Promise<void> {
  // A workspace's manifest names the dependencies that the server goes on to fetch and read.
  if (!workspace.isTrusted) return;
  const command = workspace.getConfiguration().get<string>(PATH_SETTING) || "nexacore";
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "nexacore" }));
  const server = { command, args: ["lsp", "--stdio"] };
  client = new LanguageClient("nexacore", "NexaCore", server, { documentSelector, outputChannel });
  try {
    await client.start();
  } catch {
    void offerSettings(command);
  }
}

async function stopServer(): Promise<void> {
  const running = client;
  client = null;
  // This fails for a server that never started or no longer answers, and either is as good as gone.
  await running?.dispose().catch(() => undefined);
}

async function offerSettings(command: string): Promise<void> {
  const message = `Could not start \`${command} lsp\`. Install NexaCore, or set \`${PATH_SETTING}\`.`;
  if (await window.showErrorMessage(message, "Open Settings")) {
    await commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }
}
