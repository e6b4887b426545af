import { resolve } from "node:path";
import type { Display, DisplayName } from "../display/display.js";
import { textFileDisplay } from "../display/files/file-display.js";
import { MeterFile } from "../display/files/meter-file.js";
import { notebookKernel } from "../display/notebook-kernel.js";
import { type OutputDisplays, type ResolvedName, wantsTerminal } from "../display/output-displays.js";
import type { Terminal } from "../display/terminal/terminal.js";
import type { TqdmOptions } from "../options/library-options.js";
import { localeAllowsUnicode } from "../system/terminal.js";
import { processState } from "./process-state.js";
import { shareTerminal } from "./terminal-sharing.js";

/** Opens the displays that one bar's options name, and closes them again. */
export class BuiltInDisplays {
  /** Where they write. */
  readonly output: Terminal | undefined;
  readonly allowsUnicode = localeAllowsUnicode(process.env);
  /** The first of them that this process writes to stderr. */
  onStderr: Exclude<ResolvedName, "none"> | undefined;
  readonly #options: TqdmOptions;
  readonly #displays: OutputDisplays;
  readonly #onClose: ((() => void) | undefined)[] = [];

  constructor(options: TqdmOptions) {
    this.#options = options;
    this.#displays = processState.displaysFor(options.file);
    this.output = this.#displays.bar;
  }

  files(): Display[] {
    const { progressFile, report } = this.#options;
    return [
      ...(progressFile ? [fileDisplay(progressFile, textFileDisplay)] : []),
      ...(report ? [fileDisplay(report, (file) => loadPage().pageDisplay(file))] : []),
    ];
  }

  open(choice: DisplayName): Display | undefined {
    const { file, position, captureConsole } = this.#options;
    const displays = this.#displays;
    const kernel = (choice === "auto" || choice === "pinned") && !file ? notebookKernel() : undefined;
    if (kernel) {
      processState.notebook ??= loadNotebook().notebookDisplay(kernel);
      return processState.notebook;
    }
    const name = displays.resolve(choice, position);
    if (name === "none") return undefined;
    const isOnStderr = displays === processState.stderr;
    const ancestor = isOnStderr && wantsTerminal(choice) ? processState.ancestor : undefined;
    if (ancestor?.takesOurBars) return ancestor.display(displays[name]);

    if (isOnStderr) this.onStderr ??= name;
    if (name !== "bar" || !displays.output.isTTY || !processState.isStandard(displays)) return displays[name];
    const capture = captureConsole !== false;
    if (capture) this.#onClose.push(processState.capture.start(displays.bar));
    if (isOnStderr) this.#onClose.push(shareTerminal({ create: false, capture })?.stop);
    return displays.bar;
  }

  close(): void {
    for (const stop of this.#onClose.splice(0)) stop?.();
  }
}

/** Bars that name one file share its display. */
export function fileDisplay(name: string, create: (file: MeterFile) => Display): Display {
  const path = resolve(name);
  const display = processState.fileDisplays.get(path) ?? create(new MeterFile(path, processState.warnOnce));
  processState.fileDisplays.set(path, display);
  return display;
}

function loadPage(): typeof import("../display/files/page.js") {
  return require("../display/files/page.js");
}

function loadNotebook(): typeof import("../display/notebook-display.js") {
  return require("../display/notebook-display.js");
}
