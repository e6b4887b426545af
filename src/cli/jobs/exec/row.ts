import type { Look } from "../../../display/display.js";
import { formatDuration } from "../../../format/quantities.js";
import type { Snapshot } from "../../../progress/snapshot.js";
import { type Ending, statusOf } from "../../../run/ending.js";
import type { TreeSample } from "../../../run/tree-watch.js";
import type { Bar } from "../../../runtime/bar.js";
import { ReadingBar } from "../reading-bar.js";
import type { CommandContext } from "./context.js";

const IDLE_SECONDS = 5;

/** Adds to a command's row what is seen of the command from outside. */
export class CommandRow {
  readonly #context: CommandContext;
  #bar: Bar | undefined;
  #reading: ReadingBar | undefined;
  #idleSeconds = 0;

  constructor(context: CommandContext) {
    this.#context = context;
  }

  movement(): number {
    return this.#reading?.bars()[0]?.n ?? 0;
  }

  follow({ idleSeconds, members }: TreeSample): void {
    const { meter, ui, pattern } = this.#context;
    this.#idleSeconds = idleSeconds;
    if (this.#bar || meter.bars().length === 0) return;
    this.#bar = meter.row();
    this.#bar.attach({ decorate: (snapshot) => this.#decorate(snapshot) });
    if (pattern || (this.#bar.total !== null && !this.#bar.options.isTimed)) return;
    this.#reading = new ReadingBar(ui, this.#bar);
    this.#reading.watch(members.slice(0, 1).map(({ pid }) => pid));
  }

  noteDescendant(_snapshot: Snapshot, _look: Look): void {
    this.#reading?.withdraw();
  }

  close(ending: Ending): void {
    this.#reading?.close(statusOf(ending) === "done" ? "done" : "cancelled");
  }

  #decorate(snapshot: Snapshot): Snapshot {
    if (snapshot.status !== "running" || this.#idleSeconds < IDLE_SECONDS) return snapshot;
    return {
      ...snapshot,
      postfix: [snapshot.postfix, `idle ${formatDuration(this.#idleSeconds)}`].filter(Boolean).join(", "),
    };
  }
}
