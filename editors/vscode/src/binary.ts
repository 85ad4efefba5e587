// Which binary to start.
import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

function candidates(home: string): string[] {
  // In an untrusted workspace VS Code hides the workspace's own value: see package.json.
  const chosen = vscode.workspace.getConfiguration("tfae").get<string | null>("server.path")?.trim();
  if (!chosen) {
    return [path.join(home, "server", process.platform === "win32" ? "tfae.exe" : "tfae"), "tfae"];
  }
  const expanded = chosen.replace(/^~(?=[/\\])/, homedir);
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  return [folder && /[/\\]/.test(expanded) ? path.resolve(folder.uri.fsPath, expanded) : expanded];
}

/** The first candidate that runs. `home` is the extension's folder. */
export async function findBinary(home: string): Promise<string> {
  const failures = [];
  for (const candidate of candidates(home)) {
    let reason = "another program";
    try {
      const options = { cwd: home, timeout: 20_000 };
      const { stdout } = await promisify(execFile)(candidate, ["--version"], options);
      if (stdout.startsWith("tfae ")) {
        return candidate;
      }
    } catch (error) {
      const { code, stderr } = error as NodeJS.ErrnoException & { stderr?: string };
      const printed = stderr?.trim().slice(0, 500);
      reason = code === "ENOENT" ? "not found" : `does not run: ${printed?.length ? printed : String(code)}`;
    }
    failures.push(`${candidate}${path.isAbsolute(candidate) ? "" : " on PATH"} (${reason})`);
  }
  throw new Error(`Tried ${failures.join(", then ")}.`);
}
