import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Snapshot } from "../progress/snapshot.js";
import { encodeShown } from "../remote/record.js";
import { isAlive } from "../system/private-folder.js";
import type { Display, Look } from "./display.js";

/** The owner touches this file for as long as it is reading. It holds the identity of the owner's stderr. */
export const HEARTBEAT = "owner";
const STALE_MS = 1500;

let letters = 0;

/**
 * Sends records to the process that owns the screen, through a folder with one file for each bar. A file holds the
 * latest record and is replaced whole. That needs no event loop, never waits for the owner, never piles up, and a
 * last record outlives its sender.
 */
export class Outbox implements Display {
  readonly #folder: string;
  readonly #sender: string;
  readonly #names = new Map<string, string>();

  constructor(folder: string) {
    const { threadId } = require("node:worker_threads") as typeof import("node:worker_threads");
    this.#folder = folder;
    // The last part tells two copies of the library in one thread apart.
    this.#sender = `${process.pid}-${threadId}-${Math.random().toString(36).slice(2, 8)}`;
  }

  /** False once the owner has gone, or is stopped or blocked. */
  get isAttended(): boolean {
    const touched = statSync(join(this.#folder, HEARTBEAT), { throwIfNoEntry: false })?.mtimeMs;
    return touched !== undefined && Date.now() - touched < STALE_MS;
  }

  /** The folder's name ends in its owner's process id. */
  get hasOwner(): boolean {
    return isAlive(Number(/\d+$/.exec(this.#folder)?.[0]));
  }

  get ownerOutput(): string {
    return readFileSync(join(this.#folder, HEARTBEAT), "latin1");
  }

  show(snapshot: Snapshot, look: Look): boolean {
    const name = this.#names.get(snapshot.id) ?? this.#newName("bar");
    if (snapshot.status === "running") this.#names.set(snapshot.id, name);
    else this.#names.delete(snapshot.id);
    return this.#put(name, encodeShown({ snapshot, look }));
  }

  clear(id: string): void {
    const name = this.#names.get(id);
    this.#names.delete(id);
    if (name) rmSync(join(this.#folder, name), { force: true });
  }

  /** Text for the owner to print above the bars. Returns whether it was sent. */
  post(text: string | Uint8Array): boolean {
    return this.#put(this.#newName("text"), text);
  }

  #newName(kind: "bar" | "text"): string {
    return `${this.#sender}-${String(letters++).padStart(12, "0")}.${kind}`;
  }

  #put(name: string, content: string | Uint8Array): boolean {
    try {
      const draft = join(this.#folder, `${this.#sender}.draft`);
      writeFileSync(draft, content);
      renameSync(draft, join(this.#folder, name));
      return true;
    } catch {
      return false;
    }
  }
}
