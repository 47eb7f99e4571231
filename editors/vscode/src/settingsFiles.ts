// Many .cfg files are settings. They get back the language that they have without this extension.
import * as vscode from "vscode";

// editors/nvim/lua/cfl/filetype.lua makes the same choice.
const COMMENT = /^\s*(#|;|\/\/|$)/;
const SIGNS_OF_A_GRAMMAR = [
  /^\s*(<[^<>]+>|[^\s=]+)\s*(->|→|⟶|::=|=>|⇒|[−–—]>)/,
  /^\s*%[a-z%]/,
  /^\s*\|/,
  /\s\|\s/,
  /^\s*[A-Z]\s*[-=:>]/,
  /<structure>/,
];
const LINES = 200;

export function handBackSettingsFiles(): vscode.Disposable {
  // Choosing a language by hand opens the document again, and that choice must stand.
  const handedBack = new Set<string>();
  const check = (document: vscode.TextDocument): void => {
    if (handedBack.has(document.uri.toString()) || !isSettings(document)) return;
    handedBack.add(document.uri.toString());
    void vscode.languages.setTextDocumentLanguage(document, "properties");
  };
  vscode.workspace.textDocuments.forEach(check);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(check),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document.isClosed) handedBack.delete(document.uri.toString());
    }),
  );
}

function isSettings(document: vscode.TextDocument): boolean {
  if (document.languageId !== "cfgrammar" || !/\.cfg$/i.test(document.uri.path)) return false;
  const code = document
    .getText(new vscode.Range(0, 0, LINES, 0))
    .split(/\r?\n/)
    .filter((line) => !COMMENT.test(line))
    .map((line) => line.slice(0, 500));
  return code.length > 0 && !code.some((line) => SIGNS_OF_A_GRAMMAR.some((it) => it.test(line)));
}
