import type { Worker } from "node:worker_threads";
import { DescriptorOutput } from "../display/descriptor-output.js";
import type { Display, Output } from "../display/display.js";
import { OutputDisplays } from "../display/output-displays.js";
import { streamOutput } from "../display/stream-output.js";
import { ConsoleCapture } from "../display/terminal/capture.js";
import type { Terminal } from "../display/terminal/terminal.js";
import { Ancestor } from "../remote/relay.js";
import type { TerminalSpool } from "../remote/terminal-spool.js";
import { cached } from "../system/cached.js";
import { isTerminal, sharesTerminal, terminalName } from "../system/terminal.js";
import { CommonState } from "./common-state.js";
import { CtrlCWatch } from "./ctrl-c.js";

/** A reader of stderr that takes nothing for this long after the program has ended is given up. */
const PATIENCE_AT_EXIT_SECONDS = 10;

/** All that a thread's bars have in common. Apart from caches, the library keeps no other state between calls. */
class ProcessState extends CommonState {
  readonly capture = new ConsoleCapture();
  /** By the file's path. Bars that name one file share its display. */
  readonly fileDisplays = new Map<string, Display>();
  /** By the account, as JSON. */
  readonly chatDisplays = new Map<string, Display>();
  notebook: Display | undefined;
  painter: Worker | undefined;
  children: { watch(isWanted: boolean): void } | undefined;
  spool: TerminalSpool | undefined;
  #stderr: OutputDisplays | undefined;
  #stdout: OutputDisplays | undefined;
  readonly #files = new WeakMap<Output, OutputDisplays>();
  readonly #ctrlC = new CtrlCWatch(() => this.#terminal()?.eraseEcho());
  readonly #findAncestor = cached(Ancestor.find);
  readonly #nameTerminal = cached(terminalName);

  constructor() {
    super((message) => this.stderr.bar.print(`tqdm: ${message}\n`));
  }

  get stderr(): OutputDisplays {
    this.#stderr ??= standardDisplays(2);
    return this.#stderr;
  }

  /** For the command, which has its own way to write there. Before any bar is made. */
  set stderr(displays: OutputDisplays) {
    this.#stderr = displays;
  }

  override aroundTick(tick: () => void): void {
    const terminal = this.#terminal();
    if (!terminal) return tick();
    this.#ctrlC.renew();
    terminal.inOneFrame(tick);
  }

  override onIdle(): void {
    this.#ctrlC.stop();
  }

  /** The process's terminal, if it is in use. */
  #terminal(): Terminal | undefined {
    const displays = this.#stdout ?? this.#stderr;
    return displays?.output.isTTY ? displays.bar : undefined;
  }

  /** The ancestor that shows its descendants' bars, if there is one. */
  get ancestor(): Ancestor | undefined {
    return this.#findAncestor();
  }

  /** The name under which stderr's terminal is shared. On Windows only an ancestor may know it. */
  get terminalName(): string | undefined {
    const own = this.#nameTerminal();
    return own && process.platform === "win32" ? (this.ancestor?.terminal ?? own) : own;
  }

  /** Whether this is the output of stderr or stdout, rather than the caller's `file`. */
  isStandard({ output }: OutputDisplays): boolean {
    return output instanceof DescriptorOutput;
  }

  /** The displays for a `file` option. The process's terminal is one output, however it is named. */
  displaysFor(file: Output | null | undefined): OutputDisplays {
    if (!file) return this.stderr;
    const { fd } = file as { fd?: number };
    if (file.isTTY && (fd === 1 || fd === 2)) {
      if (sharesTerminal(fd)) return this.stderr;
      if (!isTerminal(2) && isTerminal(1)) {
        this.#stdout ??= standardDisplays(1);
        return this.#stdout;
      }
    }
    const displays = this.#files.get(file) ?? new OutputDisplays(streamOutput(file));
    this.#files.set(file, displays);
    return displays;
  }
}

function standardDisplays(fd: 1 | 2): OutputDisplays {
  return new OutputDisplays(new DescriptorOutput(fd, { fd, patienceAtExit: PATIENCE_AT_EXIT_SECONDS }));
}

/**
 * Copies of the package in one thread use the first one's state, so that their bars share a screen. The number must go
 * up whenever a member of the state, or of an object that it holds, changes in a way that an earlier release would miss.
 */
const SHARED = Symbol.for("tqdm-node.state.3");
if (!(SHARED in globalThis)) Reflect.defineProperty(globalThis, SHARED, { value: new ProcessState() });

export const processState: ProcessState = Reflect.get(globalThis, SHARED) ?? new ProcessState();
