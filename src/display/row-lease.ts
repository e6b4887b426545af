const [NOWHERE, PAINTING, ENDED] = [-1, -2, -3];
const LONGEST_WAIT_MS = 1000;

/** Lets another thread repaint one row, at moments when the screen's own thread is not writing. */
export class RowLease {
  /** How many rows above the cursor the row is, or one of the states above. */
  readonly cell: Int32Array;

  constructor(cell: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {
    this.cell = cell;
  }

  get hasEnded(): boolean {
    return Atomics.load(this.cell, 0) === ENDED;
  }

  /** For the screen's thread. undefined: the row may not be painted now. */
  place(rowsUp: number | undefined): void {
    this.#become(rowsUp ?? NOWHERE);
  }

  end(): void {
    this.#become(ENDED);
  }

  /** For the other thread. */
  borrow(paint: (rowsUp: number) => void): void {
    const rowsUp = Atomics.load(this.cell, 0);
    if (rowsUp < 0 || Atomics.compareExchange(this.cell, 0, rowsUp, PAINTING) !== rowsUp) return;
    paint(rowsUp);
    Atomics.compareExchange(this.cell, 0, PAINTING, rowsUp);
    Atomics.notify(this.cell, 0);
  }

  #become(state: number): void {
    for (let seen = Atomics.load(this.cell, 0); seen !== ENDED; seen = Atomics.load(this.cell, 0)) {
      if (seen === PAINTING && Atomics.wait(this.cell, 0, PAINTING, LONGEST_WAIT_MS) !== "timed-out") continue;
      if (Atomics.compareExchange(this.cell, 0, seen, state) === seen) return;
    }
  }
}
