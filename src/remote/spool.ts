// The one transport between threads and processes on a machine: a folder, the spool, with a file for each open bar.
//
// - A sender overwrites its bar's file with the latest frame. That needs no event loop, never waits for a reader and
//   never piles up. The file is named `PID-THREAD-RANDOM.NUMBER.bar`.
// - A reader polls the folder about ten times a second. It deletes a file once it has read a last frame there.
// - A file that goes away is a bar that left the screen. A file whose sender has died is a bar that failed.
//
// Only frames travel this way. A program's own output always goes straight to its own descriptor.
import { constants, readdirSync, readFileSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Display, Frame, Look } from "../display/display.js";
import type { Snapshot } from "../progress/snapshot.js";
import { attempt, succeeds } from "../system/attempt.js";
import { isAlive } from "../system/private-folder.js";
import { randomName } from "../system/random-name.js";
import { currentThreadId } from "../system/thread.js";
import { decodeFrame, encodeFrame, parseJson } from "./record.js";
import { RemoteBars } from "./remote-bars.js";

const BAR_FILE = /^\d+-\d+-\w+\.\d+\.bar$/;

export interface Sender {
  pid: number;
  threadId: number;
}

export function senderOf(name: string): Sender {
  const [pid = 0, threadId = 0] = name.split("-", 2).map(Number);
  return { pid, threadId };
}

/** Overwrites the first line of a file in place. Replacing or truncating it would make ext4 write it to the disk. */
export function writeLine(path: string, line: string): void {
  writeFileSync(path, line, { flag: (constants.O_WRONLY | constants.O_CREAT) as never });
}

export function readLine(path: string): string {
  return readFileSync(path, "utf8").split("\n", 1)[0] ?? "";
}

export class SpoolWriter implements Display {
  readonly isLive = true;
  /** The random part tells two copies of the library in one thread apart. */
  readonly name = `${process.pid}-${currentThreadId()}-${randomName()}`;
  readonly #folder: string;
  readonly #paths = new Map<string, string>();
  #files = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  spoolPathOf(id: string): string {
    let path = this.#paths.get(id);
    if (path === undefined) {
      this.#files++;
      path = join(this.#folder, `${this.name}.${String(this.#files).padStart(12, "0")}.bar`);
      this.#paths.set(id, path);
    }
    return path;
  }

  /** Returns false if the frame could not be written. */
  show(snapshot: Snapshot, look: Look): boolean {
    const path = this.spoolPathOf(snapshot.id);
    if (snapshot.status !== "running") this.#paths.delete(snapshot.id);
    return succeeds(() => writeLine(path, encodeFrame({ snapshot, look })));
  }

  clear(id: string): void {
    const path = this.#paths.get(id);
    this.#paths.delete(id);
    if (path) attempt(() => unlinkSync(path));
  }

  clearAll(): void {
    for (const id of this.#paths.keys()) this.clear(id);
  }
}

interface SpooledFrame extends Frame {
  sender: Sender;
  line: string;
}

export class SpoolReader {
  readonly bars: RemoteBars<SpooledFrame>;
  readonly #folder: string;
  readonly #ownName: string | undefined;
  readonly #endedThreads = new Set<number>();

  /** `ownName` is a writer whose files are skipped. */
  constructor(folder: string, onFrame: (frame: SpooledFrame) => void, ownName?: string) {
    this.bars = new RemoteBars(onFrame);
    this.#folder = folder;
    this.#ownName = ownName;
  }

  /** The next poll fails the open bars of this thread of ours. */
  threadEnded(threadId: number): void {
    this.#endedThreads.add(threadId);
  }

  isGone({ pid, threadId }: Sender): boolean {
    return pid === process.pid ? this.#endedThreads.has(threadId) : !isAlive(pid);
  }

  poll(): void {
    const listed = attempt(() => readdirSync(this.#folder)) ?? [];
    const names = new Set(listed.filter((name) => BAR_FILE.test(name) && !name.startsWith(`${this.#ownName}.`)).sort());
    for (const name of this.bars.open.keys()) if (!names.has(name)) this.bars.end(name, "cancelled", { leave: false });
    for (const name of names) this.#read(name);
    this.#endedThreads.clear();
  }

  #read(name: string): void {
    const path = join(this.#folder, name);
    const sender = senderOf(name);
    // Asked first: a sender that is gone by now has written all that it ever will.
    const isGone = this.isGone(sender);
    const line = attempt(() => readLine(path));
    // A line that is being overwritten reads differently twice, and is left for the next poll.
    const isNew =
      line !== undefined && line !== this.bars.open.get(name)?.line && line === attempt(() => readLine(path));
    const frame = isNew ? decodeFrame(parseJson(line)) : undefined;
    if (isGone || (frame && frame.snapshot.status !== "running")) attempt(() => unlinkSync(path));
    if (frame && line) this.bars.put(name, { ...frame, sender, line });
    if (isGone) this.bars.end(name, "failed");
  }
}
