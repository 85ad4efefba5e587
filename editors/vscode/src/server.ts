// The life of the language server.
import * as vscode from "vscode";
import { LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";
import { findBinary } from "./binary";

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

type Feature = Parameters<LanguageClient["registerFeature"]>[0];

function methodOf(feature: Feature): string | undefined {
  return "registrationType" in feature ? feature.registrationType.method : undefined;
}

/** Messages that are on their way when a client is disposed fail. That is only logged. */
export class Client extends LanguageClient {
  private isRetired = false;

  /** The extension has the server's commands itself, so that two clients can share them. */
  override registerFeature(feature: Feature): void {
    if (methodOf(feature) !== "workspace/executeCommand") {
      super.registerFeature(feature);
    }
  }

  override dispose(timeout?: number): Promise<void> {
    this.isRetired = true;
    return super.dispose(timeout);
  }

  override error(message: string, data?: unknown, notify: boolean | "force" = true): void {
    super.error(message, data, !this.isRetired && notify);
  }
}

/** VS Code takes a file's semantic tokens from one provider, which must stay the host's. */
export class HostClient extends Client {
  override registerFeature(feature: Feature): void {
    if (methodOf(feature) !== "textDocument/semanticTokens") {
      super.registerFeature(feature);
    }
  }
}

/** One server, which starts when it is first needed. */
export class Server {
  /** Starts and stops wait for each other by chaining on this. */
  private current?: Promise<LanguageClient | undefined>;

  constructor(
    private readonly home: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly kind: typeof Client,
    private readonly documentSelector: LanguageClientOptions["documentSelector"],
  ) {}

  wake(): Promise<LanguageClient | undefined> {
    return (this.current ??= this.start());
  }

  async client(): Promise<LanguageClient> {
    const client = await this.wake();
    if (!client) {
      throw new Error("the server is not running; try TFAE: Restart Server");
    }
    return client;
  }

  async restart(): Promise<void> {
    await (this.current &&= this.stop().then(() => this.start()));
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
      const client = new this.kind(
        this.kind === HostClient ? "tfae-hosts" : "tfae",
        "TFAE",
        { command, args: ["lsp"], options: { cwd: this.home } },
        {
          documentSelector: this.documentSelector,
          initializationOptions: {
            tfae: vscode.workspace.getConfiguration("tfae"),
            hostsOnly: this.kind === HostClient,
          },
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
    // VS Code shows equal messages once, so two servers that fail give one.
    if (await vscode.window.showErrorMessage(message, "Open Setting")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "tfae.server.path");
    }
  }
}
