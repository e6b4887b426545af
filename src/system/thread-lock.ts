const [UNUSED, BUSY, SHUT] = [0, 1, 2];
const LONGEST_WAIT_MS = 5000;

/** Keeps a process from exiting while its worker loads koffi: a thread that is ended there aborts the whole process. */
export class ThreadLock {
  constructor(readonly cell: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  /** For the worker. Does nothing once the gate is shut. */
  pass<Result>(load: () => Result): Result | undefined {
    if (Atomics.compareExchange(this.cell, 0, UNUSED, BUSY) !== UNUSED) return undefined;
    try {
      return load();
    } finally {
      Atomics.store(this.cell, 0, SHUT);
      Atomics.notify(this.cell, 0);
    }
  }

  /** For the main thread, as it exits. */
  shut(): void {
    Atomics.compareExchange(this.cell, 0, UNUSED, SHUT);
    Atomics.wait(this.cell, 0, BUSY, LONGEST_WAIT_MS);
  }
}
