import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient, State, type StaticFeature } from "vscode-languageclient/node";
import { bundledServer, locateServer } from "./locate";
import type { Exploration, ExploreParams, Status } from "./protocol";

export const LANGUAGE = "des";
export const PATH_SETTING = "desc.server.path";

const PROBE_TIMEOUT_MS = 20_000;

/** Asks the server for `desc/status` and `desc/openDocument`. */
const extensionCapability: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { descExtension: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/** The language server's process, and what it last said of each open model. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("desc", { log: true });
  private readonly changed = new vscode.EventEmitter<vscode.Uri | undefined>();
  private readonly statuses = new Map<string, Status>();
  private client: LanguageClient | undefined;
  private lifecycle = Promise.resolve();
  private currentHealth: "starting" | "running" | "down" = "starting";

  /** Fires with the model whose status changed, or with nothing when the server's health did. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.changed);
  }

  get health(): "starting" | "running" | "down" {
    return this.currentHealth;
  }

  /** VS Code keeps an untrusted workspace's value of the setting from us: see `restrictedConfigurations`. */
  get program(): string {
    return locateServer(vscode.workspace.getConfiguration().get(PATH_SETTING, ""), {
      extension: this.context.extensionPath,
      home: homedir(),
      workspace: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
    });
  }

  /** What the server said of the document's present text; a verdict on older text is never given. */
  status(document: vscode.TextDocument): Status | undefined {
    const status = this.statuses.get(document.uri.toString());
    return status?.version === document.version ? status : undefined;
  }

  /** Starts the server, in place of any that runs. Calls take turns, so two never run at once. */
  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.stopClient();
      await this.startClient();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.stopClient());
  }

  async sendSettings(): Promise<void> {
    if (this.health !== "running") return;
    await this.client?.sendNotification("workspace/didChangeConfiguration", { settings: { desc: settings() } });
  }

  async execute(command: "desc.server.stopChecks" | "desc.server.runChecks"): Promise<void> {
    if (this.health === "running") await vscode.commands.executeCommand(command);
  }

  async explore(params: ExploreParams, token: vscode.CancellationToken): Promise<Exploration> {
    const exploration = await this.client?.sendRequest<Exploration | null>("desc/explore", params, token);
    return exploration ?? { unavailable: "The server does not have this model open." };
  }

  private inTurn(action: () => Promise<void>): Promise<void> {
    this.lifecycle = this.lifecycle.then(action).catch((error: unknown) => this.log.error(String(error)));
    return this.lifecycle;
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that does not answer is killed by the client, and must not hold up its successor.
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  private async startClient(): Promise<void> {
    this.setHealth("starting");
    const program = this.program;
    const fault = await probe(program);
    if (fault !== undefined) {
      this.setHealth("down");
      void this.explainFault(program, fault);
      return;
    }
    const client = new LanguageClient(
      "desc",
      "desc",
      { command: program, args: ["lsp"] },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE })),
        initializationOptions: settings,
        outputChannel: this.log,
      },
    );
    client.registerFeature(extensionCapability);
    client.onNotification("desc/status", (status: Status) => this.record(status));
    client.onNotification("desc/openDocument", ({ text }: { text: string }) =>
      openModel(text, vscode.ViewColumn.Beside),
    );
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) return;
      this.setHealth(newState === State.Running ? "running" : newState === State.Starting ? "starting" : "down");
    });
    this.client = client;
    await client.start();
  }

  private record(status: Status): void {
    const uri = vscode.Uri.parse(status.uri);
    const isOpen = vscode.workspace.textDocuments.some((document) => document.uri.toString() === uri.toString());
    if (isOpen) this.statuses.set(uri.toString(), status);
    else this.statuses.delete(uri.toString());
    this.changed.fire(uri);
  }

  private setHealth(health: Server["health"]): void {
    this.currentHealth = health;
    if (health !== "running") this.statuses.clear();
    this.changed.fire(undefined);
  }

  private async explainFault(program: string, fault: string): Promise<void> {
    const remedy =
      program === bundledServer(this.context.extensionPath)
        ? `Install the package of this extension for ${process.platform}-${process.arch}, or set ${PATH_SETTING} to a desc program.`
        : `Correct ${PATH_SETTING}, or clear it to use the server inside this extension.`;
    const message = `The desc server cannot start: ${withoutLinks(program)} ${fault}. ${remedy}`;
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Open Settings", "Try Again");
    if (choice === "Open Settings") await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
    if (choice === "Try Again") await this.restart();
  }
}

function settings(): Record<"timeout" | "memory" | "constants", unknown> {
  const section = vscode.workspace.getConfiguration("desc");
  return { timeout: section.get("timeout"), memory: section.get("memory"), constants: section.get("constants") };
}

/** Opens a text as a model that has no file yet. */
export async function openModel(content: string, column: vscode.ViewColumn): Promise<void> {
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: LANGUAGE, content }),
    column,
  );
}

/** Why a program cannot serve, if it cannot. The client's own message for this names no remedy. */
async function probe(program: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: PROBE_TIMEOUT_MS });
    return stdout.startsWith("desc") ? undefined : "is some other program";
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return "was not found";
    return code === "EACCES" ? "is not executable" : "does not run on this machine";
  }
}

/** A notification turns `[text](target)` into a link. */
function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}
