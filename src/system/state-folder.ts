import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { attempt } from "./attempt.js";
import { statsOf } from "./file-kind.js";

/** Where tqdm keeps what it remembers. It needn't exist. */
export function stateFolder(): string {
  const given = givenFolder();
  return given === undefined ? defaultStateFolder() : join(given, "tqdm");
}

/** The same for a process that has no variables but HOME. */
export function defaultStateFolder(): string {
  const home = attempt(homedir) || "/nonexistent";
  return join(home, process.platform === "darwin" ? "Library/Application Support" : ".local/state", "tqdm");
}

/** A home that is missing isn't made, and one that sudo has left pointing at another user's gets none of root's files. */
export function mayKeepStateUnasked(): boolean {
  if (givenFolder() !== undefined) return true;
  const home = statsOf(attempt(homedir) ?? "");
  return home?.isDirectory() === true && home.uid === (process.geteuid?.() ?? home.uid);
}

function givenFolder(): string | undefined {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_STATE_HOME && isAbsolute(XDG_STATE_HOME)) return XDG_STATE_HOME;
  return (process.platform === "win32" && LOCALAPPDATA) || undefined;
}
