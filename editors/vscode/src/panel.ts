// The derivation beside the code.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { about } from "./commands";
import type { FromPanel, Kind, ToPanel } from "./messages";
import * as protocol from "./protocol";
import { reason } from "./server";

/** The panel zooms and pans, so the tree is asked for in one piece. */
const WHOLE = 1_000_000;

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
</head>
<body>
<nav>
<button id="typing">Typing</button><button id="evaluation">Evaluation</button>
<span id="zoom"></span><button id="copy">Copy as LaTeX</button>
</nav>
<main></main>
<script nonce="${nonce}" src="${asset("dist/webview.js")}"></script>
</body>
</html>`;
}

export class DerivationPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private subject?: Subject;
  private isReady = false;
  private ranges: vscode.Range[] = [];
  private pending?: vscode.CancellationTokenSource;
  private readonly pointed = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => {
      this.follow(event);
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
    await this.refresh();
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
        return this.refresh();
      case "kind":
        this.subject &&= { ...this.subject, kind: message.kind };
        return this.refresh();
      case "copy":
        return this.copy();
      case "point":
        this.point(message.step);
    }
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document === this.subject?.document && contentChanges.length > 0) {
      this.subject.span = contentChanges.reduce(moved, this.subject.span);
      this.ranges = [];
      this.point(null);
      // The language client hears of the edit after this listener does.
      setImmediate(() => void this.refresh());
    }
  }

  private async derive(
    { document, kind, span }: Subject,
    format: "html" | "latex",
    cancellation?: vscode.CancellationToken,
  ): Promise<protocol.Derivation> {
    const client = await this.clientOf(document);
    const [start, end] = [document.positionAt(span[0]), document.positionAt(span[1])];
    const place = start.isEqual(end) ? { position: start } : { range: { start, end } };
    const notation = vscode.workspace.getConfiguration("tfae").get<string>("derivation.notation");
    const params = { ...about(client, document), ...place, kind, format, notation, width: WHOLE, unchecked: true };
    const derived = await client.sendRequest(protocol.derivation, params, cancellation);
    if (!derived) {
      throw new Error("the document is closed");
    }
    return derived;
  }

  async refresh(): Promise<void> {
    const subject = this.subject;
    if (!subject || !this.isReady) {
      return;
    }
    this.pending?.cancel();
    const { token } = (this.pending = new vscode.CancellationTokenSource());
    let message: ToPanel;
    let steps: protocol.Derivation["steps"] = [];
    try {
      const derived = await this.derive(subject, "html", token);
      message = { type: "tree", kind: subject.kind, page: derived.content };
      steps = derived.steps;
    } catch (error) {
      message = { type: "notice", kind: subject.kind, text: `No derivation: ${reason(error)}.` };
    }
    if (!token.isCancellationRequested) {
      this.ranges = steps.map(
        ({ range: { start, end } }) =>
          new vscode.Range(start.line, start.character, end.line, end.character),
      );
      await this.panel?.webview.postMessage(message);
    }
  }

  private point(step: number | null): void {
    const range = step === null ? undefined : this.ranges[step];
    for (const editor of vscode.window.visibleTextEditors) {
      const isShown = range && editor.document === this.subject?.document;
      editor.setDecorations(this.pointed, isShown ? [range] : []);
    }
  }

  private async copy(): Promise<void> {
    try {
      if (this.subject) {
        await vscode.env.clipboard.writeText((await this.derive(this.subject, "latex")).content);
        vscode.window.setStatusBarMessage("Copied the derivation as LaTeX", 5_000);
      }
    } catch (error) {
      void vscode.window.showWarningMessage(`Nothing was copied: ${reason(error)}.`);
    }
  }
}
