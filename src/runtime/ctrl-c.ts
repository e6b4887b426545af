// The terminal echoes Ctrl-C as `^C`, which moves the cursor off the bars. Only the signal tells of that.

const OURS = Symbol.for("tqdm-node.ctrl-c");

/**
 * Listens for SIGINT only while the program does, and only until the first one. Our listener is gone before the program's
 * own run, so it neither keeps Ctrl-C from ending the program nor misleads those that count the listeners.
 */
export class CtrlCWatch {
  readonly #listener: () => void;
  #isListening = false;

  constructor(onCtrlC: () => void) {
    const listener = (): void => {
      this.stop();
      onCtrlC();
    };
    this.#listener = Object.assign(listener, { [OURS]: true });
  }

  /** Call it now and then, since the program may add its listener at any time. */
  renew(): void {
    if (this.#isListening || !isHandled()) return;
    this.#isListening = true;
    process.prependListener("SIGINT", this.#listener);
    (process as NodeJS.EventEmitter).on("removeListener", this.#onRemoval);
  }

  stop(): void {
    if (!this.#isListening) return;
    this.#isListening = false;
    (process as NodeJS.EventEmitter).off("removeListener", this.#onRemoval);
    process.off("SIGINT", this.#listener);
  }

  readonly #onRemoval = (): void => {
    if (!isHandled()) this.stop();
  };
}

function isHandled(): boolean {
  return process.listenerCount("SIGINT") > 0 && process.listeners("SIGINT").some((listener) => !(OURS in listener));
}
