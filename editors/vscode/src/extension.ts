import * as vscode from "vscode";
import { Explorer } from "./explorer/panel";
import { newFromSample } from "./samples";
import { PATH_SETTING, Server } from "./server";
import { frontModel, showStatus } from "./status-item";
import { provideTasks } from "./tasks";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  let explorer: Explorer | undefined;

  // The code lens gives a string and a check, the editor's title a URI, and the palette nothing.
  const showLeak = async (uri?: string | vscode.Uri, check?: unknown): Promise<void> => {
    const document = uri ? await vscode.workspace.openTextDocument(vscode.Uri.parse(uri.toString())) : frontModel();
    if (!document) return;
    explorer ??= new Explorer(context.extensionUri, server, document, () => (explorer = undefined));
    explorer.show(document, typeof check === "number" ? check : undefined);
  };

  const { registerCommand, executeCommand } = vscode.commands;
  context.subscriptions.push(
    showStatus(server),
    provideTasks(server),
    registerCommand("desc.showLeak", showLeak),
    registerCommand("desc.stopChecks", () => server.execute("desc.server.stopChecks")),
    registerCommand("desc.runChecks", () => server.execute("desc.server.runChecks")),
    registerCommand("desc.restartServer", () => server.restart()),
    registerCommand("desc.newFromSample", () => newFromSample(context.extensionUri)),
    registerCommand("desc.openLimits", () =>
      executeCommand("workbench.action.openSettings", `@ext:${context.extension.id}`),
    ),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(PATH_SETTING)) await server.restart();
      else if (change.affectsConfiguration("desc")) await server.sendSettings();
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
