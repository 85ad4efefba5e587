// Run, Show Type of Selection and Explain Error.
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import * as protocol from "./protocol";

export const EXPLANATIONS = "tfae-explain";

export function about(client: LanguageClient, document: vscode.TextDocument): protocol.Params {
  return { textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document) };
}

/** The answer to `request`. A program that has only type errors is offered to run anyway. */
async function insisting<T>(request: (unchecked?: true) => Thenable<T>): Promise<T | undefined> {
  try {
    return await request();
  } catch (error) {
    if (!protocol.canRunUnchecked(error)) {
      throw error;
    }
    const choice = await vscode.window.showWarningMessage("This program has type errors.", "Run Anyway");
    return choice === undefined ? undefined : request(true);
  }
}

export async function run(client: LanguageClient, params: protocol.Params, output: vscode.OutputChannel): Promise<void> {
  const progress = { location: vscode.ProgressLocation.Notification, title: "Running", cancellable: true };
  const ran = await insisting((unchecked) =>
    vscode.window.withProgress(progress, (_, cancellation) =>
      client.sendRequest(protocol.run, { ...params, unchecked: unchecked ?? params.unchecked }, cancellation),
    ),
  );
  if (!ran) {
    return;
  }
  const failure = ran.error && (await client.protocol2CodeConverter.asDiagnostics([ran.error]))[0];
  const outcome = failure
    ? `error on line ${String(failure.range.start.line + 1)}: ${failure.message}`
    : ran.result;
  output.replace(`${ran.output.replace(/[^\n]$/, "$&\n")}${outcome ?? ""}\n`);
  output.show(true);
}

export async function showType(client: LanguageClient, editor: vscode.TextEditor): Promise<void> {
  const range = client.code2ProtocolConverter.asRange(editor.selection);
  const params = { ...about(client, editor.document), range };
  const typed = await client.sendRequest(protocol.typeOfSelection, params);
  if (!typed) {
    throw new Error("there is no expression here");
  }
  const { start, end } = client.protocol2CodeConverter.asRange(typed.range);
  editor.selection = new vscode.Selection(start, end);
  void vscode.window.showInformationMessage(`Type: ${typed.type}`);
}

/** Explains the diagnostic at the cursor, or else the nearest, or else one that the user names. */
export async function explainError(editor: vscode.TextEditor): Promise<void> {
  const cursor = editor.selection.active;
  const distance = ({ range }: vscode.Diagnostic): number =>
    range.contains(cursor) ? -1 : Math.abs(range.start.line - cursor.line);
  const nearest = vscode.languages
    .getDiagnostics(editor.document.uri)
    .filter((diagnostic) => diagnostic.source === "tfae")
    .sort((a, b) => distance(a) - distance(b))[0]?.code;
  const code =
    typeof nearest === "string"
      ? nearest
      : await vscode.window.showInputBox({ prompt: "The code to explain", placeHolder: "E301" });
  if (code) {
    const page = vscode.Uri.from({ scheme: EXPLANATIONS, path: `/${code.trim()}.md` });
    await vscode.commands.executeCommand("markdown.showPreviewToSide", page);
  }
}

export async function explanation(client: LanguageClient, page: vscode.Uri): Promise<string> {
  const code = page.path.slice("/".length, -".md".length);
  return (await client.sendRequest(protocol.explain, { code })) ?? "There is no such code.";
}
