import { DescriptorOutput } from "../../display/descriptor-output.js";
import type { Output, Warn } from "../../display/display.js";
import { OutputDisplays } from "../../display/output-displays.js";
import { streamOutput } from "../../display/stream-output.js";
import { ConsoleCapture } from "../../display/terminal/capture.js";
import { Ancestor } from "../../remote/relay.js";
import { randomName } from "../../system/random-name.js";
import { isTerminal, sharesTerminal } from "../../system/terminal.js";
import { LabelBudget } from "./label-budget.js";
import { Ticker } from "./ticker.js";

/** A reader of stderr that takes nothing for this long after the program has ended is given up. */
const PATIENCE_AT_EXIT_SECONDS = 10;

/** All that a thread's bars have in common. Apart from caches, the library keeps no other state between calls. */
class ProcessState {
  readonly ticker = new Ticker();
  readonly labelBudget = new LabelBudget();
  readonly capture = new ConsoleCapture();
  /** Where warnings go. The command sends them through its --log. */
  onWarning = (message: string): void => this.stderr.shared.print(`tqdm: ${message}\n`);
  /** Random, so that records from different processes and hosts can share a stream. */
  readonly #idPrefix = randomName();
  readonly #singletons = new Map<string, unknown>();
  readonly #files = new WeakMap<Output, OutputDisplays>();
  readonly #warned = new Set<string>();
  #bars = 0;

  get stderr(): OutputDisplays {
    return this.#standard(2);
  }

  /** The ancestor that shows its descendants' bars, if there is one. Looked for once. */
  get ancestor(): Ancestor | undefined {
    return this.once("ancestor", Ancestor.find);
  }

  /** For the command, which has its own way to write there. Before any bar is made. */
  useStderr(output: Output): OutputDisplays {
    return this.once("fd 2", () => new OutputDisplays(output));
  }

  /** The displays for a `file` option. The process's terminal is one output, however it is named. */
  displaysFor(file: Output | null | undefined): OutputDisplays {
    if (!file) return this.stderr;
    const { fd } = file as { fd?: number };
    if (file.isTTY && (fd === 1 || fd === 2)) {
      if (sharesTerminal(fd)) return this.stderr;
      if (!isTerminal(2) && isTerminal(1)) return this.#standard(1);
    }
    const displays = this.#files.get(file) ?? new OutputDisplays(streamOutput(file));
    this.#files.set(file, displays);
    return displays;
  }

  /** Bars with no position stand in the order of their rank. */
  nextBar(): { id: string; rank: number } {
    const rank = this.#bars++;
    return { id: `${this.#idPrefix}-${rank}`, rank };
  }

  /** What is made on first use and then shared, such as the display of one file. */
  once<Value>(key: string, create: () => Value): Value {
    if (!this.#singletons.has(key)) this.#singletons.set(key, create());
    return this.#singletons.get(key) as Value;
  }

  readonly warnOnce: Warn = (message, topic = message) => {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    this.onWarning(message);
  };

  /** Runs the hook at exit, once the open bars have had their last frames. */
  atExit(hook: () => void): void {
    process.once("exit", (exitCode) => {
      this.ticker.closeAll(exitCode);
      hook();
    });
  }

  #standard(fd: 1 | 2): OutputDisplays {
    const route = { fd, patienceAtExit: PATIENCE_AT_EXIT_SECONDS };
    return this.once(`fd ${fd}`, () => new OutputDisplays(new DescriptorOutput(fd, route)));
  }
}

export const processState = new ProcessState();
