// Wording that the features share.
import * as vscode from "vscode";

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** VS Code turns `[a](b)` in a message into a link and `$(a)` into an icon. This stops both. */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, "$1\u200b(");
}

export function showError(error: unknown): void {
  if (error instanceof vscode.CancellationError) return;
  void vscode.window.showErrorMessage(plain(describe(error)));
}

/** Runs a job that may be long, with a way to cancel it. */
export async function withProgress<T>(
  title: string,
  job: (token: vscode.CancellationToken) => Promise<T>,
): Promise<T> {
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (_, token) =>
    job(token).catch((error: unknown) => {
      throw token.isCancellationRequested ? new vscode.CancellationError() : error;
    }),
  );
}
