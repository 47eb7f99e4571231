// Work of which only the newest matters.
import * as vscode from "vscode";

export class Latest implements vscode.Disposable {
  private source?: vscode.CancellationTokenSource;

  /** Cancels the job before, and gives the token for the next. */
  next(): vscode.CancellationToken {
    this.dispose();
    this.source = new vscode.CancellationTokenSource();
    return this.source.token;
  }

  dispose(): void {
    this.source?.cancel();
    this.source = undefined;
  }
}
