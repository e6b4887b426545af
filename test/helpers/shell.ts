import { spawn, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const ROOT = join(__dirname, "..", "..");
export const COMMAND = join(ROOT, "bin", "tqdm.js");

const home = mkdtempSync(join(tmpdir(), "tqdm-test-"));
process.on("exit", () => rmSync(home, { recursive: true, force: true }));

const commandFolder = scriptFolder("bin", { tqdm: `exec "${process.execPath}" "${COMMAND}" "$@"` });
// A script that is still waiting when the tests end finds itself deleted, and gives up.
// `gate` sleeps in a subshell. dash starts a plain command with vfork, and Ctrl-Z can't stop dash during that call.
const waitFolder = scriptFolder("waits", {
  gate: 'until [ -e "$1.open" ]; do [ -e "$0" ] || exit 1; (sleep .05); done',
  await_text: 'until grep -aqs -e "$1" "$2"; do [ -e "$0" ] || exit 1; sleep .04; done',
});

/** Has `gate NAME`, which waits for the file NAME.open, and `await_text PATTERN FILE`, but not the checkout's `tqdm`. */
export const PATH_WITH_WAITS = `${waitFolder}:${process.env.PATH}`;

function scriptFolder(name, scripts) {
  const path = join(home, name);
  mkdirSync(path);
  for (const [file, text] of Object.entries(scripts))
    writeFileSync(join(path, file), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  return path;
}

// Loading NODE_EXTRA_CA_CERTS slows every start of Node, and only the installs need it.
const inherited = Object.entries(process.env).filter(
  ([name]) =>
    !/_proxy$/i.test(name) &&
    !/^(CI$|TQDM_|LC_|TMUX|NO_COLOR|NODE_TEST|NODE_OPTIONS|NODE_EXTRA_CA_CERTS|npm_(?!config_(registry|userconfig|cache)))/.test(
      name,
    ),
);

/** A plain user's environment, with `tqdm` on the path. */
export const ENV = {
  ...Object.fromEntries(inherited),
  PATH: `${commandFolder}:${PATH_WITH_WAITS}`,
  LANG: "C.UTF-8",
  XDG_RUNTIME_DIR: home,
  XDG_STATE_HOME: join(home, "state"),
};

/** A new folder in which `tqdm-node` can be imported. */
export function folder(files = {}) {
  const path = mkdtempSync(join(home, "case-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(path, name), text);
  return path;
}
mkdirSync(join(home, "node_modules"));
symlinkSync(ROOT, join(home, "node_modules", "tqdm-node"));

/** A copy of the built command that any user may run. Without koffi, it takes the paths of other systems. */
export function portableCommand({ koffi = true } = {}) {
  if (!portableCommands.has(koffi)) portableCommands.set(koffi, copyCommand(koffi));
  return portableCommands.get(koffi);
}
const portableCommands = new Map();

function copyCommand(koffi) {
  const root = mkdtempSync(join(tmpdir(), "tqdm-copy-"));
  process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  const parts = ["bin", "dist", ...(koffi ? [`node_modules/@koromix/koffi-${process.platform}-${process.arch}`] : [])];
  for (const part of parts) cpSync(join(ROOT, part), join(root, part), { recursive: true });
  // Node itself may lie in a private home.
  cpSync(process.execPath, join(root, "node"));
  spawnSync("chmod", ["-R", "a+rX", root]);
  return `${root}/node ${root}/bin/tqdm.js`;
}

/** Starts a bash script; its streams can be watched while it runs. */
export function start(script, { cwd = folder(), env = {}, timeout = 60_000 } = {}) {
  const child = spawn("bash", ["--norc", "-c", script], { cwd, env: { ...ENV, ...env }, detached: true });
  const run = { child, cwd, out: "", err: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (run.out += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (run.err += text));
  const timer = setTimeout(() => process.kill(-child.pid, "SIGKILL"), timeout);
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal }))).then(
    (end) => {
      clearTimeout(timer);
      const frames = run.err.split(/[\r\n]/).filter((frame) => frame.trim());
      return { ...run, ...end, frames, last: frames.at(-1)?.trimEnd() ?? "", records: recordsIn(run.err) };
    },
  );
  return Object.assign(run, { ended });
}

export function shell(script, options) {
  const run = start(script, options);
  run.child.stdin.end();
  return run.ended;
}

/** Runs an ES module that can import `tqdm-node`. */
export function program(source, { files = {}, ...options } = {}) {
  return shell("node main.mjs", { cwd: folder({ ...files, "main.mjs": source }), ...options });
}

export function recordsIn(text) {
  return [...text.matchAll(/^\{"tqdm".*\}\n/gm)].map(([line]) => JSON.parse(line));
}

/** Waits for a condition rather than for a time. */
export async function until(condition, describe = () => String(condition)) {
  const deadline = Date.now() + Number(process.env.PATIENCE_MS ?? 30_000);
  // Pauses grow, since each poll of a terminal starts a process.
  for (let pauseMs = 20; Date.now() < deadline; pauseMs = Math.min(pauseMs * 1.25, 150)) {
    const result = await condition();
    if (result) return result;
    await sleep(pauseMs);
  }
  throw new Error(`never happened: ${describe()}`);
}

export const LINUX = { skip: process.platform !== "linux" && "needs Linux" };

/** Test options that skip, with the reason, where a tool is missing. */
export function needs(...tools) {
  const missing = tools.filter((tool) => spawnSync("sh", ["-c", `command -v ${tool}`]).status !== 0);
  return { skip: missing.length > 0 && !process.env.REQUIRE_TOOLS && `needs ${missing.join(", ")}` };
}
