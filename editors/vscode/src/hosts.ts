// Scala tests and Markdown: which of them hold programs, and the colours of those.
import * as vscode from "vscode";
import { SemanticTokensRequest } from "vscode-languageclient/node";
import { about } from "./commands";
import type { Server } from "./server";

/** Scala is known by its name, as it has a language only beside a Scala extension. */
export const HOSTS = [{ language: "markdown" }, { language: "scala" }, { scheme: "file", pattern: "**/*.scala" }];

const LANGUAGE = "((t|tr|ta|at|st|pt|ti|pat)fae|flang|paper)";
const FENCE = new RegExp(`(\`\`\`|~~~)[ \\t{.]*(${LANGUAGE}|derivation)\\b`, "i");
const LEADING_COMMENT = new RegExp(`/\\*\\s*${LANGUAGE}\\s*[*+]`, "i");
const IMPLEMENTATION = new RegExp(`^${LANGUAGE}\\.scala$`, "i");

/** In a light and in a dark theme, as VS Code's own have them. */
const COLOURS: Record<string, [string, string]> = {
  keyword: ["#0000ff", "#569cd6"],
  number: ["#098658", "#b5cea8"],
  comment: ["#008000", "#6a9955"],
  operator: ["#000000", "#d4d4d4"],
  function: ["#795e26", "#dcdcaa"],
  enumMember: ["#0070c1", "#4fc1ff"],
  ...Object.fromEntries(["type", "enum", "typeParameter"].map((it) => [it, ["#267f99", "#4ec9b0"]])),
  ...Object.fromEntries(["variable", "parameter", "property"].map((it) => [it, ["#001080", "#9cdcfe"]])),
};

async function isInHomework(uri: vscode.Uri): Promise<boolean> {
  const folder = vscode.Uri.joinPath(uri, "..");
  const listing = vscode.workspace.fs.readDirectory(vscode.Uri.joinPath(folder, "src/main/scala/kuplrg"));
  const files = await Promise.resolve(listing).catch(() => undefined);
  return files?.some(([name]) => IMPLEMENTATION.test(name)) ?? (folder.path !== uri.path && isInHomework(folder));
}

async function holdsPrograms(document: vscode.TextDocument): Promise<boolean> {
  const isOn = (host: string): boolean => vscode.workspace.getConfiguration("tfae.embedded").get(host, true);
  if (document.languageId === "markdown") {
    return isOn("markdown") && FENCE.test(document.getText());
  }
  return isOn("scala") && (LEADING_COMMENT.test(document.getText()) || isInHomework(document.uri));
}

/** Wakes the server for the hosts on screen that hold programs, and colours those. */
export class Hosts implements vscode.Disposable {
  private readonly paths = new Set<string>();
  private readonly paints = new Map(
    Object.entries(COLOURS).map(([type, [light, dark]]) => [
      type,
      vscode.window.createTextEditorDecorationType({ light: { color: light }, dark: { color: dark } }),
    ]),
  );
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => {
      this.refresh();
    }),
    vscode.workspace.onDidChangeConfiguration(() => {
      this.refresh();
    }),
    // The language client hears of an edit after this listener does.
    vscode.workspace.onDidChangeTextDocument(({ document }) =>
      setImmediate(() => {
        this.refresh(document);
      }),
    ),
  );

  constructor(private readonly server: Server) {
    this.refresh();
  }

  has(document: vscode.TextDocument): boolean {
    return this.paths.has(document.uri.path);
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, ...this.paints.values()).dispose();
  }

  private refresh(only?: vscode.TextDocument): void {
    for (const editor of vscode.window.visibleTextEditors) {
      if (editor.document === (only ?? editor.document) && vscode.languages.match(HOSTS, editor.document) > 0) {
        // A request fails when an edit overtakes it, and that edit paints again.
        this.paint(editor).catch(() => undefined);
      }
    }
  }

  private async paint(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const isOurs = await holdsPrograms(document);
    if (!isOurs && !this.has(document)) {
      return;
    }
    this.paths[isOurs ? "add" : "delete"](document.uri.path);
    await vscode.commands.executeCommand("setContext", "tfae.hosts", [...this.paths].flatMap((it) => [it, vscode.Uri.file(it).fsPath]));
    const version = document.version;
    const tokens = isOurs ? await this.tokens(document) : [];
    for (const [type, paint] of version === document.version ? this.paints : []) {
      editor.setDecorations(paint, tokens.filter((it) => it.type === type));
    }
  }

  private async tokens(document: vscode.TextDocument): Promise<{ type?: string; range: vscode.Range }[]> {
    const client = await this.server.client();
    const types = client.initializeResult?.capabilities.semanticTokensProvider?.legend.tokenTypes;
    const data = (await client.sendRequest(SemanticTokensRequest.type, about(client, document)))?.data ?? [];
    let start = new vscode.Position(0, 0);
    return Array.from({ length: data.length / 5 }, (_, index) => {
      const [lines = 0, columns = 0, length = 0, type = 0] = data.slice(5 * index, 5 * index + 4);
      start = lines > 0 ? new vscode.Position(start.line + lines, columns) : start.translate(0, columns);
      return { type: types?.[type], range: new vscode.Range(start, start.translate(0, length)) };
    });
  }
}
