// Builds a .vsix for this platform, with the server inside.
import { execFileSync, execSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = `Usage: node editors/vscode/scripts/package.mjs [OPTIONS]

  --server FILE  a ready cfl binary (default: build one in release mode)
  --target NAME  VS Code's name for that binary's platform (default: this one's)
  --out FILE     the package to write (default: cfl.vsix)`;

const extension = fileURLToPath(new URL("..", import.meta.url));

try {
  await main();
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}

async function main() {
  const text = /** @type {const} */ ({ type: "string" });
  const { values } = parseArgs({
    options: { server: text, target: text, out: text, help: { type: "boolean" } },
  });
  if (values.help) {
    console.log(USAGE);
    return;
  }
  if (values.target && !values.server) throw new Error("--target needs --server");
  const target = values.target ?? `${process.platform}-${process.arch}`;
  const out = path.resolve(values.out ?? "cfl.vsix");

  stage(values.server ?? buildServer(), target);
  installDependencies();
  await bundle();
  const { createVSIX } = await import("@vscode/vsce");
  await createVSIX({
    cwd: extension,
    packagePath: out,
    target,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  console.log(`Install it with: code --install-extension "${out}"`);
}

/** @returns {string} the binary's path */
function buildServer() {
  const root = path.join(extension, "..", "..");
  const target = path.resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
  execFileSync("cargo", ["build", "--release", "--locked", "--target-dir", target], {
    cwd: root,
    stdio: "inherit",
  });
  return path.join(target, "release", binaryName(process.platform));
}

/**
 * @param {string} server
 * @param {string} target
 */
function stage(server, target) {
  const binary = fs.readFileSync(server);
  const folder = path.join(extension, "server");
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, binaryName(target)), binary, { mode: 0o755 });
}

/** @param {string} platform */
function binaryName(platform) {
  return platform.startsWith("win32") ? "cfl.exe" : "cfl";
}

function installDependencies() {
  /** @param {string} file */
  const changed = (file) =>
    fs.statSync(path.join(extension, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
    execSync("npm ci", { cwd: extension, stdio: "inherit" });
  }
}

async function bundle() {
  const { build } = await import("esbuild");
  const shared = { absWorkingDir: extension, outdir: "dist", bundle: true, target: "es2022" };
  await build({
    ...shared,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    external: ["vscode"],
    minify: true,
  });
  await build({ ...shared, entryPoints: ["webview/preview.ts", "webview/preview.css"] });
}
