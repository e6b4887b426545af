import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startPolling, stopPolling } from "../../api/bar/ticker.js";
import type { Display, Frame } from "../../display/display.js";
import { HEARTBEAT } from "../../display/outbox.js";
import { decodeShown, parseJson } from "../../remote/record.js";
import { isAlive } from "../../system/private-folder.js";
import { scratchFolder } from "../../system/scratch-folder.js";
import { identityOf } from "../../system/terminal.js";
import { MAX_BARS } from "../limits.js";

export interface Recipient extends Display {
  print?(text: Buffer): void;
}

/** The owner's end of a folder that `Outbox`es write to. */
export class Inbox {
  readonly folder: string;
  readonly #recipient: Recipient;
  readonly #bars = new Map<string, Frame & { text: string }>();
  readonly #endedThreads = new Set<number>();

  /** undefined where there is no safe place for one. `name` ends in this process's id. */
  static open(name: string, recipient: Recipient): Inbox | undefined {
    try {
      const folder = scratchFolder(name);
      return folder ? new Inbox(folder, recipient) : undefined;
    } catch {
      return undefined;
    }
  }

  private constructor(folder: string, recipient: Recipient) {
    writeFileSync(join(folder, HEARTBEAT), identityOf(2) ?? "");
    this.folder = folder;
    this.#recipient = recipient;
    startPolling(this);
  }

  /** Its open bars have failed. */
  threadEnded(threadId: number): void {
    this.#endedThreads.add(threadId);
    this.poll();
    this.#endedThreads.delete(threadId);
  }

  poll(): void {
    try {
      utimesSync(join(this.folder, HEARTBEAT), new Date(), new Date());
      const names = new Set(readdirSync(this.folder).sort());
      for (const [name, { snapshot, look }] of this.#bars) {
        if (!names.has(name))
          this.#finish(name, { snapshot: { ...snapshot, status: "cancelled" }, look: { ...look, leave: false } });
      }
      for (const name of names) this.#read(name);
    } catch {
      // The folder was removed under us. Its senders notice, and draw for themselves.
    }
  }

  /** Bars that are still open get `status`. */
  close(status: "failed" | "cancelled" = "cancelled"): void {
    stopPolling(this);
    this.poll();
    for (const [name, { snapshot, look }] of this.#bars)
      this.#finish(name, { snapshot: { ...snapshot, status }, look });
    try {
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 3, retryDelay: 1 });
    } catch {
      // The next owner sweeps it up.
    }
  }

  #read(name: string): void {
    const [, pid, threadId, kind] = /^(\d+)-(\d+)-.*\.(bar|text)$/.exec(name) ?? [];
    if (!kind) return;
    // Asked first: a sender that is gone by now has written all that it ever will.
    const isGone = Number(pid) === process.pid ? this.#endedThreads.has(Number(threadId)) : !isAlive(Number(pid));
    const content = readIfThere(join(this.folder, name));
    if (!content) return;
    if (kind === "text") {
      rmSync(join(this.folder, name), { force: true });
      return this.#recipient.print?.(content);
    }
    const text = content.toString();
    if (text === this.#bars.get(name)?.text && !isGone) return;
    const shown = decodeShown(parseJson(text));
    if (!shown) return;
    if (shown.snapshot.status === "running" && isGone) shown.snapshot.status = "failed";
    if (shown.snapshot.status !== "running") return this.#finish(name, shown);
    if (!this.#bars.has(name) && this.#bars.size >= MAX_BARS) return;
    this.#bars.set(name, { ...shown, text });
    this.#recipient.show(shown.snapshot, shown.look);
  }

  #finish(name: string, { snapshot, look }: Frame): void {
    this.#bars.delete(name);
    rmSync(join(this.folder, name), { force: true });
    this.#recipient.show(snapshot, look);
  }
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}
