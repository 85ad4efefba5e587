// The life of the language server.
import * as vscode from "vscode";
import { LanguageClient, type Middleware } from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { LANGUAGES } from "./protocol";

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Messages that are on their way when a client is disposed fail. That is only logged. */
class Client extends LanguageClient {
  private isRetired = false;

  override dispose(timeout?: number): Promise<void> {
    this.isRetired = true;
    return super.dispose(timeout);
  }

  override error(message: string, data?: unknown, notify: boolean | "force" = true): void {
    super.error(message, data, !this.isRetired && notify);
  }
}

export class Server {
  private readonly log = vscode.window.createOutputChannel("TFAE Server", { log: true });
  /** Starts and stops wait for each other by chaining on this. */
  private current: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly home: string,
    private readonly middleware: Middleware,
  ) {}

  async client(): Promise<LanguageClient> {
    const client = await this.current;
    if (!client) {
      throw new Error("the server is not running; try TFAE: Restart Server");
    }
    return client;
  }

  async restart(): Promise<void> {
    await (this.current = this.stop().then(() => this.start()));
  }

  async stop(): Promise<void> {
    await (await this.current)?.dispose().catch((error: unknown) => {
      this.log.warn(reason(error));
    });
  }

  private async start(): Promise<LanguageClient | undefined> {
    try {
      const command = await findBinary(this.home);
      this.log.info(`Starting ${command}`);
      // Windows looks for a bare name in the working folder first, so that is not the workspace.
      const client = new Client(
        "tfae",
        "TFAE",
        { command, args: ["lsp"], options: { cwd: this.home } },
        {
          documentSelector: LANGUAGES.map((language) => ({ language })),
          initializationOptions: vscode.workspace.getConfiguration("tfae"),
          middleware: this.middleware,
          outputChannel: this.log,
        },
      );
      await client.start();
      return client;
    } catch (error) {
      void this.explainFailure(error);
      return undefined;
    }
  }

  private async explainFailure(error: unknown): Promise<void> {
    const advice = "Set tfae.server.path to a tfae binary, or leave it empty for the bundled one.";
    const message = `Cannot start the TFAE server. ${reason(error)} ${advice}`;
    if (await vscode.window.showErrorMessage(message, "Open Setting")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "tfae.server.path");
    }
  }
}
