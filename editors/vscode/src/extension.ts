import * as vscode from "vscode";
import { ExecuteCommandRequest, type LanguageClient } from "vscode-languageclient/node";
import * as commands from "./commands";
import { HOSTS, Hosts } from "./hosts";
import type { Kind } from "./messages";
import { DerivationPanel } from "./panel";
import { practise } from "./practice";
import * as protocol from "./protocol";
import { Client, HostClient, reason, Server } from "./server";

const OURS = [...protocol.LANGUAGES, protocol.WORKSHEET].map((language) => ({ language }));

let servers: Server[] = [];

function isOurs(document: vscode.TextDocument): boolean {
  return vscode.languages.match(OURS, document) > 0;
}

async function reporting(action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!protocol.isOvertaken(error) && !(error instanceof vscode.CancellationError)) {
      void vscode.window.showWarningMessage(`TFAE: ${reason(error)}.`);
    }
  }
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("TFAE Run");
  const log = vscode.window.createOutputChannel("TFAE Server", { log: true });
  const server = new Server(context.extensionPath, log, Client, OURS);
  const hostServer = new Server(context.extensionPath, log, HostClient, HOSTS);
  servers = [server, hostServer];
  const hosts = new Hosts(hostServer);
  const clientOf = (document: vscode.TextDocument): Promise<LanguageClient> =>
    (isOurs(document) ? server : hostServer).client();
  const panel = new DerivationPanel(clientOf, context.extensionUri);

  function activeEditor(): vscode.TextEditor {
    // The focus may be in the derivation or the output, with the program beside it.
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (candidate) => candidate && (isOurs(candidate.document) || hosts.has(candidate.document)),
    );
    if (!editor) {
      throw new Error("open a TFAE or Flang program first");
    }
    return editor;
  }

  const derive = (kind: Kind) => (editor: vscode.TextEditor) => panel.show(editor.document, kind, editor.selection);
  const inEditor: Record<string, (editor: vscode.TextEditor) => Promise<void>> = {
    run: async ({ document, selection }) => {
      const client = await clientOf(document);
      const position = client.code2ProtocolConverter.asPosition(selection.active);
      await commands.run(client, { ...commands.about(client, document), position }, output);
    },
    showTypeOfSelection: async (editor) => commands.showType(await clientOf(editor.document), editor),
    explainError: commands.explainError,
    showTypingDerivation: derive("typing"),
    showEvaluationDerivation: derive("evaluation"),
  };
  // Lenses and code actions open the same views as the commands.
  type Handler = (client: LanguageClient, document: vscode.TextDocument, params: protocol.Params) => Promise<void>;
  const ofServer: Record<string, Handler> = {
    [protocol.RUN]: (client, _, params) => commands.run(client, params, output),
    [protocol.DERIVE]: (client, document, { kind, range, position }) => {
      const place = range ?? (position && { start: position, end: position });
      return panel.show(document, kind ?? "typing", client.protocol2CodeConverter.asRange(place));
    },
    [protocol.APPLY]: (client, _, params) =>
      client.sendRequest(ExecuteCommandRequest.type, { command: protocol.APPLY, arguments: [params] }),
    [protocol.SEARCH]: (client, _, params) =>
      client.sendRequest(ExecuteCommandRequest.type, { command: protocol.SEARCH, arguments: [params] }),
  };
  const restart = (): Promise<unknown> => Promise.all(servers.map((it) => it.restart()));
  const serve = async (document: vscode.TextDocument): Promise<unknown> => isOurs(document) && server.wake();

  context.subscriptions.push(
    output,
    panel,
    hosts,
    ...Object.entries(inEditor).map(([name, command]) =>
      vscode.commands.registerCommand(`tfae.${name}`, () => reporting(() => command(activeEditor()))),
    ),
    ...Object.entries(ofServer).map(([name, handler]) =>
      vscode.commands.registerCommand(name, (params: protocol.Params) =>
        reporting(async () => {
          const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(params.textDocument.uri));
          await handler(await clientOf(document), document, params);
        }),
      ),
    ),
    vscode.commands.registerCommand("tfae.practise", () => reporting(() => practise(context.extensionPath))),
    vscode.commands.registerCommand("tfae.restartServer", restart),
    vscode.workspace.registerTextDocumentContentProvider(commands.EXPLANATIONS, {
      provideTextDocumentContent: async (page) => commands.explanation(await server.client(), page),
    }),
    vscode.workspace.onDidOpenTextDocument(serve),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("tfae.server.path")) {
        await restart();
      } else if (change.affectsConfiguration("tfae.derivation")) {
        await panel.refresh();
      }
    }),
  );
  await Promise.all(vscode.workspace.textDocuments.map(serve));
}

export async function deactivate(): Promise<void> {
  await Promise.all(servers.map((it) => it.stop()));
}
