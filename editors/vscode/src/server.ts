// The language server's life, and typed questions to it.
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
} from "vscode-languageclient/node";
import { LANGUAGES, findOpen } from "./documents";
import { describe, plain } from "./messages";
import { WORKING_FOLDER, locate, run } from "./program";
import type { Commands } from "./protocol";

export class Server {
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private readonly log = vscode.window.createOutputChannel("CFL");
  private readonly analysed = new vscode.EventEmitter<vscode.TextDocument>();

  /** Fires when the server has taken in a document: on opening, each edit, and a restart. */
  readonly onDidAnalyse = this.analysed.event;

  constructor(private readonly extension: vscode.Uri) {}

  get program(): string {
    return locate(this.extension);
  }

  restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => this.log.appendLine(describe(error)));
  }

  async sendSettings(): Promise<void> {
    const settings = { cfl: vscode.workspace.getConfiguration("cfl") };
    const client = await this.client;
    await client?.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  async ask<Name extends keyof Commands>(
    command: Name,
    document: vscode.TextDocument,
    question: Commands[Name][0],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name][1]> {
    const client = await this.connected();
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    const params = { command, arguments: [{ uri, ...question }] };
    const answer: unknown = await (token
      ? client.sendRequest(ExecuteCommandRequest.type, params, token)
      : client.sendRequest(ExecuteCommandRequest.type, params));
    return answer as Commands[Name][1];
  }

  async addTest(document: vscode.TextDocument, input: string, accepts: boolean): Promise<void> {
    const version = document.version;
    const answer = await this.ask("cfl.addTest", document, { input, accepts });
    const edit = await (await this.connected()).protocol2CodeConverter.asWorkspaceEdit(answer);
    if (document.version !== version || !(await vscode.workspace.applyEdit(edit))) {
      throw new Error("The test was not added: the file has changed or is read-only.");
    }
  }

  private async connected(): Promise<LanguageClient> {
    const client = await this.client;
    if (client) return client;
    throw new Error("The cfl server is not running. Check the setting cfl.server.path.");
  }

  private async start(): Promise<LanguageClient | undefined> {
    const program = this.program;
    try {
      const { stdout } = await run(program, ["--version"]);
      if (!stdout.startsWith("cfl ")) throw new Error("it is not the cfl program");
      this.log.appendLine(`Starting ${stdout.trim()} from ${program}`);
      const client = this.newClient(program);
      await client.start();
      return client;
    } catch (error) {
      void this.explainFailure(program, error);
      return undefined;
    }
  }

  private newClient(command: string): LanguageClient {
    const executable = { command, args: ["lsp"], options: { cwd: WORKING_FOLDER } };
    return new LanguageClient("cfl", "CFL", executable, {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      outputChannel: this.log,
      initializationOptions: () => vscode.workspace.getConfiguration("cfl"),
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          // Git's copy of a file, shown in a diff, would list every problem a second time.
          next(uri, uri.scheme === "git" ? [] : diagnostics);
          const document = findOpen(uri);
          if (document) this.analysed.fire(document);
        },
      },
    });
  }

  private async explainFailure(program: string, error: unknown): Promise<void> {
    const message =
      `The cfl server could not start from "${program}": ${describe(error)}. ` +
      "Set cfl.server.path to a cfl program, or clear it to use the one in the extension's " +
      "package for your platform.";
    this.log.appendLine(message);
    if (await vscode.window.showErrorMessage(plain(message), "Open Setting")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "cfl.server.path");
    }
  }
}
