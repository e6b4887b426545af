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
import { groupOf } from "../display/terminal/group.js";
import type { Own, PeerFrame, Peers, SharedState } from "../display/terminal/peers.js";
import { UNKNOWN_SCREEN } from "../display/terminal/screen.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { inThisNamespace, privateFolder } from "../system/private-folder.js";
import { FileLock } from "./file-lock.js";
import { decodeTerminalState, parseJson, type TerminalState } from "./record.js";
import { SpoolReader, SpoolWriter, senderOf } from "./spool.js";

const POLL_SECONDS = 0.08;
/** With more members than this, one that drew a moment ago goes on drawing for all, so that not all read every bar. */
const FEW_MEMBERS = 4;
const MOMENT_SECONDS = 0.15;

/** The spool of the terminal with this name. undefined if there is no safe place, or if it is missing and not to be made. */
export function terminalFolder(name: string, { create }: { create: boolean }): string | undefined {
  const parent = privateFolder({ create });
  // The number is this protocol's version. Releases that differ in it don't meet.
  const folder = parent && join(parent, `${inThisNamespace("terminal3")}-${name}`);
  return folder && (create || existsSync(folder)) ? folder : undefined;
}

/** This thread's membership of a terminal. */
export class TerminalSpool implements Peers {
  readonly folder: string;
  readonly group: number;
  readonly writer: SpoolWriter;
  /** Called once, when the membership next ends. */
  onLeft: (() => void) | undefined;
  readonly #reader: SpoolReader;
  readonly #lock: FileLock;
  #news: PeerFrame[] = [];
  #others: string[] = [];
  #suspended: string[] = [];
  #polledAt = -Infinity;

  constructor(folder: string) {
    this.folder = folder;
    this.writer = new SpoolWriter(folder);
    const { name } = this.writer;
    this.group = groupOf(senderOf(name));
    this.#reader = new SpoolReader(
      folder,
      (frame) => this.#news.push({ ...frame, group: groupOf(frame.sender) }),
      name,
    );
    this.#lock = new FileLock(folder, name);
  }

  get isAlone(): boolean {
    return this.#others.length === 0;
  }

  get suspended(): number[] {
    return this.#suspended.map((name) => groupOf(senderOf(name)));
  }

  threadEnded(threadId: number): void {
    this.#reader.threadEnded(threadId);
    this.#polledAt = -Infinity;
  }

  publish({ snapshot, look }: Frame): void {
    if (snapshot.status === "running") this.writer.show(snapshot, look);
    else this.writer.clear(snapshot.id);
  }

  news(): PeerFrame[] {
    if (systemClock() - this.#polledAt >= POLL_SECONDS) {
      this.#polledAt = systemClock();
      this.#reader.poll();
    }
    return this.#news.splice(0);
  }

  acquire(own: Own, isUrgent: boolean): SharedState | undefined {
    const acquired = this.#lock.acquire(isUrgent);
    if (!acquired) return undefined;
    const last = decodeTerminalState(parseJson(acquired.data));
    if (isUrgent || !last || acquired.wasStolen || !this.#isDrawnByAnother(last))
      return this.#takeOver(own, last, acquired.wasStolen);
    this.#lock.release(acquired.data);
    return undefined;
  }

  release(state: SharedState, isLeaving: boolean): void {
    const members = isLeaving ? this.#others : [this.writer.name, ...this.#others];
    const next: TerminalState = { ...state, members, suspended: this.#suspended, releasedAt: systemClock() };
    if (members.length === 0) this.#lock.remove();
    else this.#lock.release(JSON.stringify(next));
  }

  detach(): void {
    this.#reader.bars.endAll("cancelled");
    this.writer.clearAll();
    this.#news = [];
    this.#others = [];
    this.#suspended = [];
    this.onLeft?.();
    this.onLeft = undefined;
  }

  #isDrawnByAnother({ members, releasedAt }: TerminalState): boolean {
    return (
      members.length > FEW_MEMBERS && members[0] !== this.writer.name && systemClock() - releasedAt < MOMENT_SECONDS
    );
  }

  #takeOver(own: Own, last: TerminalState | undefined, wasStolen: boolean): SharedState {
    const { name } = this.writer;
    const members = last?.members ?? [];
    const before = this.#others.join();
    this.#others = members.filter((member) => member !== name && !this.#reader.isGone(senderOf(member)));
    // Another has had the lock, or has come or gone, so the bars that we know may be out of date.
    if (members[0] !== name || before !== this.#others.join()) this.#polledAt = -Infinity;
    this.#updateSuspended(last?.suspended ?? [], own.isSuspended);
    if (!members.includes(name)) {
      // With no member alive, what the folder holds was left by a process that was killed, perhaps long ago.
      if (this.#others.length === 0) this.#removeBars();
      for (const frame of own.frames()) this.publish(frame);
      if (this.#others.length === 0) return own.state;
    }
    if (last && !wasStolen) return last;
    // A stale frame is better than erasing rows that may now be someone's text. A scroll region still has to be undone.
    const { isPinned, hasCompany } = last?.screen ?? own.state.screen;
    return { screen: { ...UNKNOWN_SCREEN, isPinned, hasCompany }, clearUntil: 0 };
  }

  /** A suspension covers the members of its moment. One that joins later may be the very child that it made room for. */
  #updateSuspended(last: string[], isSuspended: boolean): void {
    const [first = ""] = last;
    const { name } = this.writer;
    const isCurrent = first === name ? isSuspended : this.#others.includes(first);
    this.#suspended = isCurrent ? last : isSuspended ? [name, ...this.#others] : [];
  }

  #removeBars(): void {
    for (const name of readdirSync(this.folder))
      if (name.endsWith(".bar")) attempt(() => unlinkSync(join(this.folder, name)));
  }
}
