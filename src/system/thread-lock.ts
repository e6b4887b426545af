const [OPEN, BUSY, CLOSED] = [0, 1, 2];
const LONGEST_WAIT_MS = 5000;

/** Lets one thread stop another's work for good, without cutting an action short. Post `cell` to share it. */
export class ThreadLock {
  constructor(readonly cell: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  get isClosed(): boolean {
    return Atomics.load(this.cell, 0) === CLOSED;
  }

  /** For the thread that works. Does nothing once the lock is closed. */
  run<Result>(action: () => Result): Result | undefined {
    if (Atomics.compareExchange(this.cell, 0, OPEN, BUSY) !== OPEN) return undefined;
    try {
      return action();
    } finally {
      Atomics.compareExchange(this.cell, 0, BUSY, OPEN);
      Atomics.notify(this.cell, 0);
    }
  }

  /** For the other thread. Waits for an action that is under way. */
  close(): void {
    while (Atomics.compareExchange(this.cell, 0, OPEN, CLOSED) === BUSY) {
      if (Atomics.wait(this.cell, 0, BUSY, LONGEST_WAIT_MS) === "timed-out") Atomics.store(this.cell, 0, CLOSED);
    }
  }
}
