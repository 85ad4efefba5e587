import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import * as commands from "./commands";
import { DerivationPanel } from "./panel";
import { LANGUAGES, type Params } from "./protocol";
import { reason, Server } from "./server";

let running: Server | undefined;

function activeEditor(): vscode.TextEditor {
  // The focus may be in the derivation or the output, with the program beside it.
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (candidate) => candidate && LANGUAGES.includes(candidate.document.languageId),
  );
  if (!editor) {
    throw new Error("open a TFAE or Flang program first");
  }
  return editor;
}

async function reporting(action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    void vscode.window.showWarningMessage(`TFAE: ${reason(error)}.`);
  }
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("TFAE Run");

  // Lenses and code actions open the same views as the commands.
  const executeCommand: Middleware["executeCommand"] = (command, args, next) => {
    if (command !== "tfae.server.run" && command !== "tfae.server.derive") {
      return next(command, args) as unknown;
    }
    return reporting(async () => {
      const [client, params] = [await server.client(), args[0] as Params];
      const convert = client.protocol2CodeConverter;
      const document = await vscode.workspace.openTextDocument(convert.asUri(params.textDocument.uri));
      await (command === "tfae.server.run"
        ? commands.run(client, document, output)
        : panel.show(document, params.kind ?? "typing", convert.asRange(params.range)));
    });
  };
  const server: Server = (running = new Server(context.extensionPath, { executeCommand }));
  const panel = new DerivationPanel(server, context.extensionUri);

  const inEditor: Record<string, (editor: vscode.TextEditor) => Promise<void>> = {
    run: async (editor) => commands.run(await server.client(), editor.document, output),
    showTypeOfSelection: async (editor) => commands.showType(await server.client(), editor),
    explainError: commands.explainError,
    showTypingDerivation: (editor) => panel.show(editor.document, "typing", editor.selection),
    showEvaluationDerivation: (editor) => panel.show(editor.document, "evaluation", editor.selection),
  };
  context.subscriptions.push(
    output,
    panel,
    ...Object.entries(inEditor).map(([name, command]) =>
      vscode.commands.registerCommand(`tfae.${name}`, () => reporting(() => command(activeEditor()))),
    ),
    vscode.commands.registerCommand("tfae.restartServer", () => server.restart()),
    vscode.workspace.registerTextDocumentContentProvider(commands.EXPLANATIONS, {
      provideTextDocumentContent: async (page) => commands.explanation(await server.client(), page),
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("tfae.server.path")) {
        await server.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
