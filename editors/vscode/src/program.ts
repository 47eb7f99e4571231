// Finds and runs the `cfl` program.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as vscode from "vscode";

/** The setting, else the bundled server, else the one on PATH. */
export function locate(extension: vscode.Uri): string {
  const setting = vscode.workspace.getConfiguration("cfl").get<string | null>("server.path");
  if (setting?.trim()) return setting.trim().replace(/^~(?=[/\\])/, homedir);
  const name = process.platform === "win32" ? "cfl.exe" : "cfl";
  const bundled = vscode.Uri.joinPath(extension, "server", name).fsPath;
  return existsSync(bundled) ? bundled : name;
}

/** Never the workspace, where a relative name could find a program of an untrusted folder. */
export const WORKING_FOLDER = __dirname;

/** Fails with what the program said on standard error. */
export function run(program: string, args: string[]): Promise<{ stdout: string; stderr: string }> {
  const options = { cwd: WORKING_FOLDER, maxBuffer: Infinity, timeout: 60_000 };
  return new Promise((resolve, reject) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) resolve({ stdout, stderr });
      else if (error.code === "ENOENT") reject(new Error("there is no such program"));
      else reject(new Error(stderr.trim().replace(/^error: /, "") || error.message));
    }).stdin?.end();
  });
}
