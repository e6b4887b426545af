import { DescriptorOutput } from "../display/descriptor-output.js";
import type { Output } from "../display/display.js";
import { OutputDisplays } from "../display/output-displays.js";
import { streamOutput } from "../display/stream-output.js";
import { ConsoleCapture } from "../display/terminal/capture.js";
import { Ancestor } from "../remote/relay.js";
import { isTerminal, sharesTerminal } from "../system/terminal.js";
import { CommonState } from "./common-state.js";

/** A reader of stderr that takes nothing for this long after the program has ended is given up. */
const PATIENCE_AT_EXIT_SECONDS = 10;

/** All that a thread's bars have in common. Apart from caches, the library keeps no other state between calls. */
class ProcessState extends CommonState {
  readonly capture = new ConsoleCapture();
  readonly #singletons = new Map<string, unknown>();
  readonly #files = new WeakMap<Output, OutputDisplays>();

  constructor() {
    super((message) => this.stderr.shared.print(`tqdm: ${message}\n`));
  }

  get stderr(): OutputDisplays {
    return this.#standard(2);
  }

  /** The ancestor that shows its descendants' bars, if there is one. Looked for once. */
  get ancestor(): Ancestor | undefined {
    return this.once("ancestor", Ancestor.find);
  }

  /** Whether this is the output of stderr or stdout, rather than the caller's `file`. */
  isStandard({ output }: OutputDisplays): boolean {
    return output instanceof DescriptorOutput;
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

  /** What is made on first use and then shared, such as the display of one file. */
  once<Value>(key: string, create: () => Value): Value {
    if (!this.#singletons.has(key)) this.#singletons.set(key, create());
    return this.#singletons.get(key) as Value;
  }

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

/**
 * Copies of the package in one thread use the first one's state, so that their bars share a screen. The number must go
 * up whenever a member of the state, or of an object that it holds, changes in a way that an earlier release would miss.
 */
const SHARED = Symbol.for("tqdm-node.state.1");
if (!(SHARED in globalThis)) Reflect.defineProperty(globalThis, SHARED, { value: new ProcessState() });

export const processState: ProcessState = Reflect.get(globalThis, SHARED) ?? new ProcessState();
