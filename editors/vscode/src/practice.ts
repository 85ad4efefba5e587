// TFAE: Practise…
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { findBinary } from "./binary";
import { WORKSHEET } from "./protocol";

const LEVELS = [
  { label: "2", description: "as in the exam" },
  { label: "1", description: "easier" },
  { label: "3", description: "harder" },
];

/** Opens a new worksheet with questions on a topic. `home` is the extension's folder. */
export async function practise(home: string): Promise<void> {
  const binary = await findBinary(home);
  const ask = async (...words: string[]): Promise<string> => (await promisify(execFile)(binary, ["practice", ...words], { cwd: home })).stdout;
  const topics = [...(await ask()).matchAll(/^(\S+) {2,}(.*)$/gm)].map(([, label = "", description]) => ({ label, description }));
  const topic = await vscode.window.showQuickPick(topics, { placeHolder: "What do you want to practise?" });
  const level = topic && (await vscode.window.showQuickPick(LEVELS, { placeHolder: "At which level?" }));
  if (level) {
    const content = await ask(topic.label, "--level", level.label);
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: WORKSHEET, content }));
  }
}
