import * as path from "node:path";
import * as vscode from "vscode";
import type { Exploration, Position } from "../protocol";
import type { Server } from "../server";
import { pageHtml } from "./html";
import type { Intent, View } from "./messages";
import { END, followed, mostTelling, moved } from "./navigation";
import { openSources, SourceMarker } from "./source-marker";

const BLANK: View = { checks: [], check: 0, scene: undefined, notice: undefined };
/** The pause in typing after which the text is drawn. */
const PAUSE_MS = 700;
/** A drawing would take the processor from checks, so it waits this long for them. */
const PATIENCE_MS = 3000;

/** The leak explorer's panel: it keeps the position in one model, and asks the server for the scene there. */
export class Explorer {
  private readonly panel: vscode.WebviewPanel;
  private readonly marker: SourceMarker;
  private view = BLANK;
  private position: Position = END;
  private request = new vscode.CancellationTokenSource();
  private drawnVersion = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private document: vscode.TextDocument,
    onClose: () => void,
  ) {
    this.marker = new SourceMarker(extension);
    const assets = vscode.Uri.joinPath(extension, "dist", "page");
    this.panel = vscode.window.createWebviewPanel("desc.explorer", "Leak explorer", vscode.ViewColumn.Beside, {
      enableScripts: true,
      localResourceRoots: [assets],
    });
    this.panel.iconPath = vscode.Uri.joinPath(extension, "media", "icon.png");
    this.panel.webview.html = pageHtml(this.panel.webview, assets);
    const subscriptions = vscode.Disposable.from(
      this.marker,
      this.panel.webview.onDidReceiveMessage((intent: Intent) => this.act(intent)),
      this.panel.onDidChangeViewState(() => this.markSources(false)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.markSources(false)),
      server.onDidChange((uri) => (uri ? this.onChange(uri) : this.refresh())),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.onChange(document.uri);
      }),
      vscode.workspace.onDidOpenTextDocument((opened) => {
        if (opened.uri.toString() === this.document.uri.toString()) this.document = opened;
      }),
    );
    this.panel.onDidDispose(() => {
      this.cancel();
      subscriptions.dispose();
      onClose();
    });
  }

  /** Starts where a check's leak gives the secret away. */
  show(document: vscode.TextDocument, check: number | undefined): void {
    const checks = this.server.status(document)?.checks ?? [];
    this.document = document;
    this.view = { ...BLANK, checks, check: check ?? mostTelling(checks) };
    this.panel.title = `Leak explorer: ${path.posix.basename(document.uri.path)}`;
    this.panel.reveal();
    this.goTo(END);
  }

  /** The picture stays as it is, marked as old, until typing pauses and the verdicts are in. */
  private onChange(uri: vscode.Uri): void {
    if (uri.toString() !== this.document.uri.toString()) return;
    this.cancel();
    const state = this.server.status(this.document)?.state;
    this.timer = setTimeout(() => void this.refresh(), state && state !== "running" ? PAUSE_MS : PATIENCE_MS);
    if (this.view.notice === undefined && this.drawnVersion !== this.document.version) {
      void this.present({ notice: "The text has changed." }, false);
    }
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.request.cancel();
  }

  private act(intent: Intent): void {
    switch (intent.kind) {
      case "ready":
        void this.refresh(true);
        break;
      case "chooseCheck":
        this.view = { ...this.view, check: intent.check };
        this.goTo(END);
        break;
      case "goTo":
        this.goTo(intent.position);
        break;
      case "move":
        this.goTo(moved(this.position, intent.by, this.view.scene?.run?.length ?? 0));
        break;
      case "openSource": {
        const { One, Two } = vscode.ViewColumn;
        void openSources(intent.sources, this.panel.viewColumn === One ? Two : One);
        break;
      }
    }
  }

  private goTo(position: Position): void {
    this.position = position;
    void this.refresh(true);
  }

  private async refresh(scroll = false): Promise<void> {
    this.cancel();
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    if (!this.panel.visible) return;
    const exploration = await this.explore(token).catch((error: unknown) => ({
      unavailable: `The server could not draw this model. ${error instanceof Error ? error.message : ""}`,
    }));
    if (token.isCancellationRequested) return;
    if ("scene" in exploration) {
      const { scene } = exploration;
      // An edit may have made the end of the observation impossible.
      if ("observation" in this.position) this.position = { observation: scene.observation };
      this.drawnVersion = this.document.version;
      await this.present({ scene, notice: undefined }, scroll);
    } else {
      await this.present({ notice: exploration.unavailable }, scroll);
    }
  }

  private async present(change: Partial<View>, scroll: boolean): Promise<void> {
    this.view = { ...this.view, ...change };
    this.markSources(scroll);
    // The page keeps its old scene, which is large.
    await this.panel.webview.postMessage(
      this.view.notice === undefined ? this.view : { ...this.view, scene: undefined },
    );
  }

  private async explore(token: vscode.CancellationToken): Promise<Exploration> {
    const status = this.server.status(this.document);
    if (this.document.isClosed) return { unavailable: "The model is closed. Open it again to go on." };
    if (this.server.health === "down") return { unavailable: "The server is not running." };
    if (!status) return { unavailable: "Reading the model…" };
    if (status.state === "error")
      return { unavailable: "The text has errors. The explorer goes on once they are fixed." };
    const { checks } = status;
    const check = followed(this.view.check, this.view.checks, checks);
    this.view = { ...this.view, checks, check };
    // Wait for the new leak, where showing the bare model for an instant would make the page flicker.
    if (checks[check]?.verdict === "running" && "step" in this.position && this.view.scene?.run) {
      return { unavailable: "Checking…" };
    }
    return this.server.explore({ uri: status.uri, check, position: this.position }, token);
  }

  private markSources(scroll: boolean): void {
    const isCurrent = this.panel.visible && this.view.notice === undefined;
    this.marker.mark(isCurrent ? (this.view.scene?.sources ?? []) : [], scroll);
  }
}
