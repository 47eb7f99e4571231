// "Convert…": opens the result of a construction beside the file.
import * as vscode from "vscode";
import { showOutput } from "./documents";
import { withProgress } from "./messages";
import type { Server } from "./server";

export async function convert(server: Server, document: vscode.TextDocument): Promise<void> {
  const targets = await server.ask("cfl.targets", document, {});
  const choice = await vscode.window.showQuickPick(
    targets.map(({ name, title }) => ({ label: title, description: name })),
    { title: "Convert", placeHolder: "The result opens beside the file", matchOnDescription: true },
  );
  if (!choice) return;
  const output = await withProgress("Converting", (token) =>
    server.ask("cfl.convert", document, { to: choice.description }, token),
  );
  await showOutput(output, vscode.ViewColumn.Beside);
}
