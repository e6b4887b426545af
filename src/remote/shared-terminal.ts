// How threads and processes share a terminal. None of them owns it, so none is missed when it blocks, stops or dies.
//
// - Each puts its open bars in the terminal's spool, and reads the others' from there.
// - Whoever has something to write takes the spool's lock. The lock's file says which rows are on the screen and where
//   the cursor is, so the holder can redraw all the bars, or erase them, write its own text and draw them again.
// - Each prints its own last lines, so they are there before it exits. The next to draw prints those of a dead one.
// - The last member to leave removes the folder.
import { existsSync, readdirSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import type { Frame } from "../display/display.js";
import type { OutputDisplays } from "../display/output-displays.js";
import { type OutputLock, type OutputState, UNKNOWN_STATE } from "../display/shared-output.js";
import type { Peers } from "../display/terminal/screen.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { privateFolder } from "../system/private-folder.js";
import { FileLock } from "./file-lock.js";
import { decodeTerminalState, parseJson, type TerminalState } from "./record.js";
import { type Sender, SpoolReader, SpoolWriter, senderOf } from "./spool.js";

const POLL_SECONDS = 0.08;
/** With more members than this, one that drew a moment ago goes on drawing for all, so that not all read every bar. */
const FEW_MEMBERS = 4;
const MOMENT_SECONDS = 0.15;

/** The spool of the terminal with this name. undefined if there is no safe place, or if it is missing and not to be made. */
export function terminalSpool(name: string, { create }: { create: boolean }): string | undefined {
  const parent = privateFolder({ create });
  // The number is this protocol's version. Releases that differ in it don't meet.
  const folder = parent && join(parent, `terminal1-${name}`);
  return folder && (create || existsSync(folder)) ? folder : undefined;
}

/** This thread's membership of a terminal. */
export class SharedTerminal implements OutputLock, Peers {
  readonly folder: string;
  readonly group: number;
  readonly writer: SpoolWriter;
  readonly #displays: OutputDisplays;
  readonly #reader: SpoolReader;
  readonly #lock: FileLock;
  readonly #onLeft: () => void;
  #others: string[] = [];
  #suspended: string[] = [];
  #polledAt = -Infinity;
  /** While this is above 0, it stays a member even when it is the only one. */
  #users = 0;
  #isLeaving = false;

  constructor(folder: string, displays: OutputDisplays, onLeft: () => void = () => {}) {
    this.folder = folder;
    this.writer = new SpoolWriter(folder);
    this.group = groupOf(senderOf(this.writer.name));
    this.#displays = displays;
    this.#reader = new SpoolReader(
      folder,
      (frame) => displays.bar.place(frame, groupOf(frame.sender)),
      this.writer.name,
    );
    this.#lock = new FileLock(folder, this.writer.name);
    this.#onLeft = onLeft;
  }

  get suspended(): number[] {
    return this.#suspended.map((name) => groupOf(senderOf(name)));
  }

  /** Becomes a member, or stays one, at least until the returned function is called. */
  join(): () => void {
    const { shared, bar } = this.#displays;
    this.#users++;
    if (shared.lock !== this) {
      shared.lock = bar.peers = this;
      shared.redraw(true);
    }
    return () => {
      this.#users--;
      shared.redraw(true);
    };
  }

  /** Redraws the members' bars once, without becoming one. */
  visit(): void {
    this.#isLeaving = true;
    this.join()();
  }

  /** Before an exit or a stop. The others' bars stay on the screen, and our open ones go. */
  leave(): void {
    const { shared, bar } = this.#displays;
    if (shared.lock !== this) return;
    shared.hold();
    for (const { snapshot, look } of bar.ownFrames)
      bar.show({ ...snapshot, status: "cancelled" }, { ...look, leave: Boolean(look.endedAs), parent: undefined });
    this.#isLeaving = true;
    shared.release("");
  }

  threadEnded(threadId: number): void {
    this.#reader.threadEnded(threadId);
    this.#polledAt = -Infinity;
  }

  publish({ snapshot, look }: Frame): void {
    if (snapshot.status === "running") this.writer.show(snapshot, look);
    else this.writer.clear(snapshot.id);
  }

  poll(): void {
    if (systemClock() - this.#polledAt < POLL_SECONDS) return;
    this.#polledAt = systemClock();
    this.#reader.poll();
  }

  acquire(own: OutputState, isUrgent: boolean): OutputState | undefined {
    try {
      const acquired = this.#lock.acquire(isUrgent);
      if (!acquired) return undefined;
      const last = decodeTerminalState(parseJson(acquired.data));
      if (!isUrgent && last && !acquired.wasStolen && this.#isDrawnByAnother(last))
        return void this.#lock.release(acquired.data);
      return this.#takeOver(own, last, acquired.wasStolen);
    } catch {
      // The folder is gone or the disk is full. Each draws for itself.
      this.#detach();
      return own;
    }
  }

  release(state: OutputState): void {
    const isAlone = this.#others.length === 0;
    const isLeaving = this.#isLeaving || (isAlone && this.#users === 0);
    const members = isLeaving ? this.#others : [this.writer.name, ...this.#others];
    const suspended = this.#suspended;
    const releasedAt = systemClock();
    if (isLeaving && isAlone) this.#lock.remove();
    else this.#lock.release(JSON.stringify({ ...state, members, suspended, releasedAt } satisfies TerminalState));
    if (!isLeaving) return;
    // The rows that are left are no longer ours to change.
    if (!isAlone) Object.assign(state, UNKNOWN_STATE);
    this.#detach();
  }

  #isDrawnByAnother({ members, releasedAt }: TerminalState): boolean {
    return (
      members.length > FEW_MEMBERS && members[0] !== this.writer.name && systemClock() - releasedAt < MOMENT_SECONDS
    );
  }

  #takeOver(own: OutputState, last: TerminalState | undefined, wasStolen: boolean): OutputState {
    const { name } = this.writer;
    const members = last?.members ?? [];
    const before = this.#others.join();
    this.#others = members.filter((member) => member !== name && !this.#reader.isGone(senderOf(member)));
    // Another has had the lock, or has come or gone, so the bars that we know may be out of date.
    if (members[0] !== name || before !== this.#others.join()) this.#polledAt = -Infinity;
    this.#updateSuspended(last?.suspended ?? []);
    // A scroll region outlives the process that set it, and the next frame has to undo it.
    const unknown = last?.painted.pinnedHeight ? { ...UNKNOWN_STATE, painted: last.painted } : UNKNOWN_STATE;
    if (!members.includes(name)) {
      // With no member alive, what the folder holds was left by a process that was killed, perhaps long ago.
      if (this.#others.length === 0) this.#removeBars();
      for (const frame of this.#displays.bar.ownFrames) this.publish(frame);
      if (this.#others.length === 0) return unknown.painted.pinnedHeight ? unknown : own;
    }
    // A stale frame is better than erasing rows that may now be someone's text.
    if (!last || wasStolen) return unknown;
    return { painted: last.painted, cursor: last.cursor, alignment: last.alignment, clearUntil: last.clearUntil };
  }

  /** A suspension covers the members of its moment. One that joins later may be the very child that it made room for. */
  #updateSuspended(last: string[]): void {
    const [first = ""] = last;
    const { name } = this.writer;
    const { isSuspended } = this.#displays.shared;
    const isCurrent = first === name ? isSuspended : this.#others.includes(first);
    this.#suspended = isCurrent ? last : isSuspended ? [name, ...this.#others] : [];
  }

  #removeBars(): void {
    for (const name of readdirSync(this.folder))
      if (name.endsWith(".bar")) attempt(() => unlinkSync(join(this.folder, name)));
  }

  #detach(): void {
    const { shared, bar } = this.#displays;
    shared.lock = bar.peers = undefined;
    this.#reader.bars.endAll("cancelled", { leave: false });
    this.#others = [];
    this.#suspended = [];
    this.#isLeaving = false;
    this.#onLeft();
  }
}

/** Process ids put the stages of a pipeline in its order, and children beneath their parent. */
function groupOf({ pid, threadId }: Sender): number {
  return pid * 2 ** 20 + threadId;
}
