/** What `map` hands its function besides the item. */
export interface Call {
  /** Aborts at the call's time limit, when the run is aborted, and when another call fails the run. */
  readonly signal: AbortSignal;
}

/** A call whose signal is made only if it is asked for, since a signal costs more than a small call. */
export class AbortableCall implements Call {
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    this.#controller ??= new AbortController();
    this.#controller.abort(reason);
  }
}
