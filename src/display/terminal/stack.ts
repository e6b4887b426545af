import type { Alignment } from "../../format/aligned.js";
import { isTimed } from "../../format/meter.js";
import type { Frame, Output, Pinning } from "../display.js";
import type { Picture } from "./in-place.js";
import { Layout, MORE_HIDDEN, type Row, type Slot } from "./layout.js";
import type { PeerFrame, Peers } from "./peers.js";
import { RowFormatter } from "./rows.js";
import type { ScreenState } from "./screen.js";

/** The bars' rows, and what else decides how and whether they are drawn. */
export interface Scene extends Picture {
  isPinned: boolean;
  /** Whether any bar's count has moved. */
  hasProgress: boolean;
  alignment: Alignment | undefined;
}

/** Every bar on one screen, and the last lines that are still to be written. It draws nothing itself. */
export class Stack {
  /** While this is above 0, our bars have no rows, and their last lines wait. */
  suspensions = 0;
  readonly #output: Output;
  readonly #publish: (frame: Frame) => void;
  readonly #rows: RowFormatter;
  readonly #layout = new Layout();
  /** Our children that have ended, and keep their rows for now. The oldest comes first. */
  readonly #ended = new Set<Slot>();
  readonly #finished: Frame[] = [];

  /** `publish` is told of every change to our own bars. */
  constructor(output: Output, publish: (frame: Frame) => void) {
    this.#output = output;
    this.#publish = publish;
    this.#rows = new RowFormatter(output);
  }

  get size(): number {
    return this.#layout.slots.size;
  }

  ownFrames(): Frame[] {
    return [...this.#layout.slots.values()].filter(({ group }) => group === undefined);
  }

  peerFrames(): PeerFrame[] {
    return [...this.#layout.slots.values()].filter((slot): slot is PeerFrame => slot.group !== undefined);
  }

  /** Takes a frame of one of our bars, and says how soon it should be drawn. */
  show(frame: Frame): "urgent" | "soon" | "hidden" {
    const { id, status, desc, postfix } = frame.snapshot;
    const last = this.#layout.slots.get(id)?.snapshot;
    if (status === "running") this.#put(frame);
    else this.#end(frame);
    if (!last || status !== "running") return "urgent";
    if (this.hides(id)) return "hidden";
    // A new label may be the last thing that the program does before it blocks.
    return desc !== last.desc || postfix !== last.postfix ? "urgent" : "soon";
  }

  /** Blanks the bar's row. Returns whether it has one. */
  clear(id: string): boolean {
    const slot = this.#layout.slots.get(id);
    if (slot) this.#put({ snapshot: slot.snapshot, look: { ...slot.look, isCleared: true } });
    return slot !== undefined;
  }

  hides(id: string): boolean {
    return this.#layout.hides(id);
  }

  /** Removes all our bars. Only a bar that has already ended leaves a last line. */
  dropOwn(): void {
    for (const { snapshot, look } of this.ownFrames()) {
      if (this.#layout.slots.has(snapshot.id))
        this.#finish({
          snapshot: { ...snapshot, status: "cancelled" },
          look: { ...look, leave: Boolean(look.endedAs) },
        });
    }
  }

  dropOthers(): void {
    for (const slot of this.#layout.slots.values()) if (slot.group !== undefined) this.#layout.remove(slot);
  }

  /** Whether any bar asks for this way of pinning. */
  asksFor(pinning: Pinning): boolean {
    return this.#layout.pinnings[pinning] > 0;
  }

  takeNews(peers: Peers | undefined): void {
    this.#layout.ownGroup = peers?.group ?? 0;
    if (peers) for (const frame of peers.news()) this.#place(frame, frame.group);
  }

  /** The first few have been written, or never will be. */
  forgetLastLines(count: number): void {
    if (count > 0) this.#finished.splice(0, count);
  }

  scene(
    { columns, height }: Pick<ScreenState, "columns" | "height">,
    isPinned: boolean,
    last: Alignment | undefined,
    peers: Peers | undefined,
  ): Scene {
    const layout = this.#layout;
    const isSuspended = this.suspensions > 0;
    layout.setWindow(height, isPinned);
    const suspended = peers?.suspended ?? [];
    const isShown = (row: Row): boolean =>
      isSlot(row) && !(isSuspended && row.group === undefined) && !suspended.includes(layout.groupOf(row));
    const rows = isSuspended || suspended.length > 0 ? layout.rows.filter(isShown) : layout.rows;
    const slots = rows.filter(isSlot);
    const finished = isSuspended ? [] : this.#finished;
    const alignment = this.#rows.align(finished.concat(slots), last);
    const text = (frame: Frame): string => this.#rows.text(frame, columns, alignment);
    const moreHidden = " ... (more hidden) ...".slice(0, columns || undefined);
    return {
      live: rows.map((row) => (isSlot(row) ? text(row) : row ? moreHidden : null)),
      finished: finished.map(text),
      isPinned,
      hasProgress: slots.some(({ snapshot, look }) => snapshot.n !== snapshot.initial && !isTimed(look)),
      alignment: slots.length > 0 ? alignment : undefined,
    };
  }

  #put(frame: Frame): void {
    const isNew = !this.#layout.slots.has(frame.snapshot.id);
    const replaced = isNew && this.#layout.slots.get(frame.look.replaces ?? "");
    if (replaced) this.#finish({ snapshot: replaced.snapshot, look: { ...replaced.look, leave: false } });
    this.#publish(frame);
    this.#layout.put(frame);
    if (frame.look.endedAs) this.#ended.add(this.#layout.slots.get(frame.snapshot.id) as Slot);
    // Children that have ended make room for a new bar.
    const [oldest] = this.#ended;
    if (isNew && oldest && this.size > this.#layout.height) this.#finish(oldest);
  }

  /** A last line goes above the live bars, so a child's waits in its row until its parent's has gone there. */
  #end({ snapshot, look }: Frame): void {
    const { status } = snapshot;
    const isKept = this.#layout.slots.has(look.parent ?? "") && look.leave !== false && look.leave !== null;
    if (isKept && this.#output.isTTY && status !== "running" && this.size <= this.#layout.height)
      this.#put({ snapshot: { ...snapshot, status: "running" }, look: { ...look, endedAs: status } });
    else this.#finish({ snapshot, look });
  }

  #finish({ snapshot, look }: Frame): void {
    const frame = { snapshot: { ...snapshot, status: look.endedAs ?? snapshot.status }, look };
    this.#publish(frame);
    this.#place(frame);
    for (const child of this.#layout.childrenOf(snapshot.id).filter((slot) => this.#ended.has(slot)))
      this.#finish(child);
  }

  #place({ snapshot, look }: Frame, group?: number): void {
    if (snapshot.status === "running") return this.#layout.put({ snapshot, look }, group);
    const slot = this.#layout.slots.get(snapshot.id);
    const isTop = (): boolean => (slot ? this.#layout.rows[0] === slot : !look.position && this.size === 0);
    if (look.leave === null ? isTop() : look.leave !== false) this.#finished.push({ snapshot, look });
    if (!slot) return;
    this.#layout.remove(slot);
    this.#ended.delete(slot);
  }
}

function isSlot(row: Row): row is Slot {
  return row !== undefined && row !== MORE_HIDDEN;
}
