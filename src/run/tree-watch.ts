import { type Clock, systemClock } from "../system/clock.js";
import { hasChildLists } from "../system/proc.js";
import { after } from "../system/timers.js";
import { Activity } from "./activity.js";
import { SocketWakes } from "./socket-wakes.js";
import type { Member, ProcessTree } from "./tree.js";
import { noUsage, RisingUsage, type Usage, usageOf } from "./usage.js";

/** A young job is sampled often, since little is known of it yet. */
const PAUSE = { leastMs: 100, mostMs: 500, shareOfAge: 0.01 };
/** A tree of many processes takes longer to sample. The pause is at least this many times as long. */
const PAUSE_FACTOR = 150;
/** A tree that has been idle for this long may have an orphan that does its work. */
const ORPHAN_SEARCH_SECONDS = 0.5;

export interface TreeSample {
  time: number;
  members: readonly Member[];
  usage: Usage;
  isHidden: boolean;
  idleSeconds: number;
}

/** Samples a process tree for as long as it is open. It reads only what can't hang on a dead file system. */
export class TreeWatch {
  readonly #tree: ProcessTree;
  readonly #clock: Clock;
  readonly #otherMovement: () => number;
  readonly #onSample: (sample: TreeSample) => void;
  readonly #rising = new RisingUsage();
  readonly #activity = new Activity();
  readonly #wakes = new SocketWakes();
  #lastMovement = 0;
  #cancel: () => void;
  #lastCostMs = 0;
  #hasSearched = false;

  /** `otherMovement` changes whenever data of the job's moves outside the tree. */
  constructor(tree: ProcessTree, clock: Clock, otherMovement: () => number, onSample: (sample: TreeSample) => void) {
    this.#tree = tree;
    this.#clock = clock;
    this.#otherMovement = otherMovement;
    this.#onSample = onSample;
    this.#cancel = after(PAUSE.leastMs / 2, () => this.#sample());
  }

  get idleSeconds(): number {
    return this.#activity.idleSeconds;
  }

  close(): void {
    this.#cancel();
  }

  #sample(): void {
    const startedAt = systemClock();
    // Once for each idle spell: a tree that does nothing starts no new orphan.
    const isIdle = this.idleSeconds >= ORPHAN_SEARCH_SECONDS;
    if (isIdle && !this.#hasSearched) this.#tree.adoptOrphans();
    this.#hasSearched = isIdle;
    const members = hasChildLists() ? this.#tree.members() : [];
    const { usage, isHidden } = hasChildLists() ? usageOf(members) : { usage: noUsage(), isHidden: true };
    const time = this.#clock();
    const movement = usage.bytesRead + usage.bytesWritten + usage.diskBytes + usage.faults + this.#otherMovement();
    if (movement === this.#lastMovement) this.#wakes.sample(members);
    else this.#wakes.pause();
    this.#lastMovement = movement;
    this.#rising.add(usage);
    this.#activity.observe(time, {
      movement,
      cpuSeconds: this.#rising.usage.cpuSeconds,
      socketWakes: this.#wakes.count,
      isHidden,
    });

    // One sample that was slow by chance doesn't count.
    const costMs = 1000 * (systemClock() - startedAt);
    const byAge = Math.min(PAUSE.mostMs, 1000 * time * PAUSE.shareOfAge);
    const pauseMs = Math.max(PAUSE.leastMs, byAge, PAUSE_FACTOR * Math.min(costMs, this.#lastCostMs));
    this.#lastCostMs = costMs;
    this.#cancel = after(pauseMs, () => this.#sample());
    this.#onSample({ time, members, usage: { ...this.#rising.usage }, isHidden, idleSeconds: this.idleSeconds });
  }
}
