// The preview's page. It holds no text of the user's, and may load only the extension's own files.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

export function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${asset("preview.css")}">
    <title>Preview</title>
  </head>
  <body>
    <p id="problem" role="alert" hidden></p>
    <p class="row">
      <label for="input">String</label>
      <input id="input" placeholder="ε" autocomplete="off" spellcheck="false">
    </p>
    <p id="words" class="row" hidden></p>
    <p id="ambiguity" class="row" hidden></p>
    <main id="answer">
      <p id="verdict" role="status"></p>
      <p id="refused" class="note" hidden></p>
      <p id="nearest" class="row" hidden></p>
      <section id="run" hidden>
        <div id="diagram"></div>
        <div id="stepper">
          <p class="row">
            <button id="first" title="To the start (Home)">Start</button>
            <button id="back" title="One step back (Left arrow)">‹ Back</button>
            <button id="forward" title="One step forward (Right arrow)">Step ›</button>
            <button id="last" title="To the end (End)">End</button>
            <span id="progress" role="status"></span>
          </p>
          <dl>
            <dt>State</dt><dd id="state"></dd>
            <dt>Tape</dt><dd id="tape"></dd>
            <dt>Stack</dt><dd id="stack"></dd>
          </dl>
        </div>
      </section>
      <p id="switch" class="row" hidden>
        <button id="previous" title="The tree before (Left arrow)">‹ Previous</button>
        <button id="next" title="The next tree (Right arrow)">Next ›</button>
        <label><input id="pair" type="checkbox"> Two side by side</label>
      </p>
      <div id="trees"></div>
      <pre id="explanation" hidden></pre>
    </main>
    <script nonce="${nonce}" src="${asset("preview.js")}"></script>
  </body>
</html>`;
}
