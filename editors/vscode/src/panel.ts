// The derivation beside the code.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { TreeWindow } from "../../web/generated/engine";
import { about } from "./commands";
import type { FromPanel, Kind, ToPanel } from "./messages";
import * as protocol from "./protocol";
import { reason } from "./server";

interface Subject {
  document: vscode.TextDocument;
  kind: Kind;
  /** Offsets, which move with edits. An empty span stands for the whole program there. */
  span: [number, number];
}

function moved(
  [start, end]: [number, number],
  change: vscode.TextDocumentContentChangeEvent,
): [number, number] {
  const [from, to] = [change.rangeOffset, change.rangeOffset + change.rangeLength];
  const growth = change.text.length - change.rangeLength;
  if (to <= start) {
    return [start + growth, end + growth];
  }
  return from >= end ? [start, end] : [Math.min(start, from), Math.max(end, to) + growth];
}

function page(webview: vscode.Webview, home: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(home, file)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="stylesheet" href="${asset("media/panel.css")}">
<link rel="stylesheet" href="${asset("dist/viewer.css")}">
</head>
<body>
<header>
<button id="typing">Typing</button><button id="evaluation">Evaluation</button>
<span id="views"></span><button id="copy">Copy as LaTeX</button>
</header>
<main id="tree"></main>
<script nonce="${nonce}" src="${asset("dist/webview.js")}"></script>
</body>
</html>`;
}

export class DerivationPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private subject?: Subject;
  private isReady = false;
  private ranges: (vscode.Range | undefined)[] = [];
  private cursor?: vscode.Position;
  private pending?: vscode.CancellationTokenSource;
  private readonly pointed = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => {
      this.follow(event);
    }),
    vscode.window.onDidChangeTextEditorSelection((event) => {
      this.followCursor(event);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document === this.subject?.document) {
        this.panel?.dispose();
      }
    }),
  );

  constructor(
    private readonly clientOf: (document: vscode.TextDocument) => Promise<LanguageClient>,
    private readonly home: vscode.Uri,
  ) {}

  async show(document: vscode.TextDocument, kind: Kind, range?: vscode.Range): Promise<void> {
    const span: Subject["span"] = range ? [document.offsetAt(range.start), document.offsetAt(range.end)] : [0, 0];
    this.subject = { document, kind, span };
    this.panel?.reveal(undefined, true);
    this.panel ??= this.open();
    this.panel.title = `Derivation: ${document.uri.path.replace(/.*\//, "")}`;
    await this.refresh("opened");
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.pointed).dispose();
    this.panel?.dispose();
  }

  private open(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "tfae.derivation",
      "Derivation",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [this.home] },
    );
    panel.webview.html = page(panel.webview, this.home);
    panel.webview.onDidReceiveMessage((message: FromPanel) => this.receive(message));
    panel.onDidDispose(() => {
      this.point(null);
      this.pending?.cancel();
      this.panel = this.subject = undefined;
      this.isReady = false;
    });
    return panel;
  }

  private async receive(message: FromPanel): Promise<void> {
    switch (message.type) {
      case "ready":
        this.isReady = true;
        return this.refresh("opened");
      case "kind":
        this.subject &&= { ...this.subject, kind: message.kind };
        return this.refresh("opened");
      case "ask":
        return this.answer(message.id, message.window);
      case "select":
        this.select(message.line);
        return;
      case "copy":
        return this.copy();
      case "point":
        this.point(message.line);
    }
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document === this.subject?.document && contentChanges.length > 0) {
      this.subject.span = contentChanges.reduce(moved, this.subject.span);
      this.ranges = [];
      this.point(null);
      // The language client hears of the edit after this listener does.
      setImmediate(() => void this.refresh("edited"));
    }
  }

  /** A selection that the panel has made itself moves nothing. */
  private followCursor({ textEditor: { document, selection }, kind }: vscode.TextEditorSelectionChangeEvent): void {
    if (document !== this.subject?.document || this.ranges.some((it) => it?.isEqual(selection) && !selection.isEmpty)) {
      return;
    }
    this.cursor = selection.active;
    if (document.languageId === protocol.WORKSHEET) {
      this.subject.span = [document.offsetAt(this.cursor), document.offsetAt(this.cursor)];
    }
    // After an edit there are no ranges, and a refresh is under way.
    if (kind !== undefined && this.ranges.length > 0) {
      void this.refresh("moved");
    }
  }

  private async request({ document, kind, span }: Subject): Promise<[LanguageClient, protocol.Params]> {
    const client = await this.clientOf(document);
    const [start, end] = [document.positionAt(span[0]), document.positionAt(span[1])];
    const place = start.isEqual(end) ? { position: start } : { range: { start, end } };
    const notation = vscode.workspace.getConfiguration("tfae").get<string>("derivation.notation");
    return [client, { ...about(client, document), ...place, kind, notation, unchecked: true }];
  }

  async refresh(change: (ToPanel & { type: "refresh" })["change"] = "edited"): Promise<void> {
    if (this.subject && this.isReady) {
      await this.tell({ type: "refresh", kind: this.subject.kind, change });
    }
  }

  private async tell(message: ToPanel): Promise<void> {
    await this.panel?.webview.postMessage(message);
  }

  private async answer(id: number, window: TreeWindow): Promise<void> {
    this.pending?.cancel();
    const { token } = (this.pending = new vscode.CancellationTokenSource());
    try {
      const [client, params] = this.subject ? await this.request(this.subject) : [];
      const answer = await client?.sendRequest(protocol.excerpt, { ...params, window, cursor: this.cursor } as protocol.Params, token);
      const isCurrent = answer && !token.isCancellationRequested;
      if (isCurrent) {
        this.ranges = answer.ranges.map((it) => (it ? client?.protocol2CodeConverter.asRange(it) : undefined));
      }
      await this.tell({ type: "answer", id, excerpt: isCurrent ? answer.excerpt : undefined });
    } catch (error) {
      await this.tell({ type: "answer", id, reason: protocol.isOvertaken(error) ? undefined : reason(error) });
    }
  }

  private select(line: number): void {
    const range = this.ranges[line];
    const editor = vscode.window.visibleTextEditors.find((it) => it.document === this.subject?.document);
    if (range && editor) {
      editor.selection = new vscode.Selection(range.start, range.end);
      editor.revealRange(range);
    }
  }

  private point(line: number | null): void {
    const range = line === null ? undefined : this.ranges[line];
    for (const editor of vscode.window.visibleTextEditors) {
      const isShown = range && editor.document === this.subject?.document;
      editor.setDecorations(this.pointed, isShown ? [range] : []);
    }
  }

  private async copy(): Promise<void> {
    try {
      if (this.subject) {
        const [client, params] = await this.request(this.subject);
        const derived = await client.sendRequest(protocol.derivation, { ...params, format: "latex" });
        if (!derived) {
          throw new Error("the document is closed");
        }
        await vscode.env.clipboard.writeText(derived.content);
        vscode.window.setStatusBarMessage("Copied the derivation as LaTeX", 5_000);
      }
    } catch (error) {
      void vscode.window.showWarningMessage(`Nothing was copied: ${reason(error)}.`);
    }
  }
}
