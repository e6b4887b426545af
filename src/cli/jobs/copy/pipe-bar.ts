import { meterFields } from "../../../format/fields.js";
import { IN_BYTES } from "../../../format/quantities.js";
import { sparkline } from "../../../format/sparkline.js";
import type { TqdmOptions } from "../../../options/library-options.js";
import type { Pump } from "../../../pipe/copy/pump.js";
import type { Tally } from "../../../pipe/copy/tally.js";
import type { Capture, Reading } from "../../../pipe/count/counter.js";
import { RateHistory } from "../../../progress/rate-history.js";
import type { Snapshot, Waits } from "../../../progress/snapshot.js";
import type { Attachment } from "../../../runtime/attachment.js";
import type { Bar } from "../../../runtime/bar.js";
import { createBar } from "../../../runtime/create-bar.js";

const STALL_SECONDS = 5;

interface Behaviour {
  /** The input gives the count itself, rather than steps. */
  setsCount: boolean;
  /** The input gives what is left. That may grow for a while, as a queue does, without the job having started again. */
  countsDown: boolean;
  namesStalls: boolean;
  attachments: readonly Attachment[];
}

/** A bar that follows a copy's tally, whichever thread writes it. */
export class PipeBar {
  readonly bar: Bar;
  readonly #tally: Tally;
  readonly #history: RateHistory;
  readonly #namesStalls: boolean;
  readonly #setsCount: boolean;
  readonly #countsDown: boolean;
  readonly #hasOwnUnit: boolean;
  #followed: Reading;
  /** What reports on stderr have added to the count. */
  #reported = 0;
  /** The jumps at the starts of phases, which were no work. */
  #skipped = 0;
  #movedAt = 0;
  /** What --detect has found out. */
  #detected: Partial<Snapshot> = {};
  /** Waits from before the bar began, or while it was paused, are not its own. */
  readonly #waits: Waits = { input: 0, output: 0 };
  #seen: Waits & { elapsed: number };

  constructor(options: TqdmOptions, pump: Pump, { setsCount, countsDown, namesStalls, attachments }: Behaviour) {
    const { tally } = pump;
    const onTick = (): void => {
      pump.countTaken();
      pump.readUnfinishedLine();
      this.#tick();
    };
    this.bar = createBar(options, { decorate: (snapshot) => this.#decorate(snapshot), onTick });
    this.#tally = tally;
    this.#history = new RateHistory(this.bar.n);
    this.#seen = { ...tally.waits(), elapsed: 0 };
    this.#namesStalls = namesStalls;
    this.#setsCount = setsCount;
    this.#countsDown = countsDown;
    this.#hasOwnUnit = Boolean(options.unit);
    this.#followed = { n: this.bar.n, isUnset: true };
    for (const attachment of attachments) this.bar.attach(attachment);
    this.bar.open();
  }

  follow(): void {
    const last = this.#followed;
    const { n, exact, isUnset } = this.#tally.read();
    if (isUnset || (n === last.n && exact === last.exact && !last.isUnset)) return;
    this.#followed = { n, exact };
    this.#moveTo(this.#setsCount ? n : n + this.#reported);
  }

  /** A detected phase has its own unit and its own rate, even where its count is above the last. */
  beginPhase({ n = 0, unit }: Capture): void {
    if (!this.#hasOwnUnit) this.#detected = unit === "B" ? IN_BYTES : { unit };
    this.#skipped += n - this.bar.n;
    this.bar.progress.noteReportedCount(n, { isNewPhase: true });
  }

  /** Takes a count that came from the command's stderr, and not from the data. */
  report({ n, step }: Capture): void {
    this.#reported += step ?? 0;
    if (n !== undefined || step !== undefined) this.#moveTo(n ?? this.bar.n + (step ?? 0));
  }

  /** The closing line of --stats. */
  summary(): string {
    const snapshot = this.bar.snapshot();
    const mean = snapshot.rate ?? 0;
    const speed = (rate: number): string =>
      rate ? meterFields({ ...snapshot, rate }).rate_noinv_fmt.trim() : `0${meterFields(snapshot).unit}/s`;
    const { n_fmt, unit } = meterFields({
      ...snapshot,
      n: snapshot.n - snapshot.initial,
      exact: snapshot.initial ? null : snapshot.exact,
    });
    const rates = `min ${speed(Math.min(this.#history.min, mean))}, mean ${speed(mean)}, max ${speed(Math.max(this.#history.max, mean))}`;
    return `${n_fmt}${unit} in ${snapshot.elapsed.toFixed(2)} s; ${rates}; waiting for ${snapshot.fields?.waiting}`;
  }

  #moveTo(n: number): void {
    const jump = n - this.bar.n;
    this.#movedAt = this.bar.progress.elapsed;
    const known = this.#countsDown ? { isNewPhase: n === 0 } : undefined;
    if (this.#setsCount && this.bar.progress.noteReportedCount(n, known) === "new phase") this.#skipped += jump;
    this.bar.updateTo(n);
  }

  #tick(): void {
    this.follow();
    this.#collectWaits(this.bar.progress.elapsed);
    this.#history.observe(this.bar.progress.elapsed, this.bar.n - this.#skipped);
  }

  #decorate(plain: Snapshot): Snapshot {
    this.#collectWaits(plain.elapsed);
    const snapshot = { ...plain, ...this.#detected, exact: this.#followed.exact, waits: { ...this.#waits } };
    const whole = Math.max(snapshot.elapsed, this.#waits.input + this.#waits.output, Number.MIN_VALUE);
    const share = (seconds: number): string => `${Math.round((100 * seconds) / whole)}%`;
    snapshot.fields = {
      waiting: `input ${share(this.#waits.input)}, output ${share(this.#waits.output)}`,
      sparkline: sparkline(this.#history.recent, this.bar.view.look.ascii === true),
    };
    const { side, current } = this.#tally.waits();
    const stalled = Math.min(current, snapshot.elapsed - this.#movedAt);
    if (this.#namesStalls && this.bar.isOpen && side && stalled >= STALL_SECONDS) {
      snapshot.postfix = [snapshot.postfix, `waiting for ${side}`].filter(Boolean).join(", ");
    }
    return snapshot;
  }

  /** No more is added than the bar's clock has run, which leaves out its pauses. */
  #collectWaits(elapsed: number): void {
    const seen = this.#seen;
    this.#seen = { ...this.#tally.waits(), elapsed };
    for (const side of ["input", "output"] as const) {
      const waited = Math.min(this.#seen[side] - seen[side], elapsed - seen.elapsed);
      this.#waits[side] = Math.max(0, this.#waits[side] + waited);
    }
  }
}
