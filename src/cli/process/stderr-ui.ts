import { type Display, type Pinning, pinningOf } from "../../display/display.js";
import { OutputDisplays, type ResolvedName, wantsTerminal } from "../../display/output-displays.js";
import { Taskbar } from "../../display/terminal/taskbar.js";
import type { Terminal } from "../../display/terminal/terminal.js";
import type { GivenOptions } from "../../options/read.js";
import { METER_NAMES, type OptionName, type Settings } from "../../options/table.js";
import type { BarOptions } from "../../runtime/frame-scheduler.js";
import { processState } from "../../runtime/process-state.js";
import { shareTerminal } from "../../runtime/terminal-sharing.js";
import { inputsFedBy } from "../../system/survey.js";
import { isTerminal } from "../../system/terminal.js";
import { colourCode } from "../../text/colour.js";
import { PIPE_FIELDS } from "../arguments/settings.js";
import type { Input } from "../jobs/plan.js";
import { beforeExit } from "./exit.js";
import { stderr } from "./stderr.js";

const SEVERITY = { NOTSET: 0, DEBUG: 1, INFO: 2, WARN: 3, WARNING: 3, ERROR: 4, FATAL: 5, CRITICAL: 5 };

/** What tqdm shows on stderr: the meter, and messages above it. */
export class StderrUi {
  readonly name: ResolvedName;
  readonly output: Terminal;
  /** Whether someone sees a live bar: on our terminal, or on that of an ancestor. */
  readonly isOnTerminal: boolean;
  /** Where the job's bars show. */
  readonly displays: Display[] = [];
  /** The settings that belong to a bar. The total is the job's to give. */
  readonly barOptions: BarOptions;
  isOnSharedTerminal = false;
  readonly #flags: GivenOptions;
  readonly #threshold: number;
  readonly #sharesTerminal: boolean;

  constructor(settings: Settings, flags: GivenOptions = {}, inputs: readonly Input[] = []) {
    const { display, position, disable, log, taskbar } = settings;
    // Under --exec, tqdm doesn't watch for a prompt. The first frame comes before the command can ask anything, and
    // the count may never move to show that a prompt is over.
    const builtIn = new OutputDisplays(stderr, { expectsQuestions: !settings.exec });
    processState.stderr = builtIn;
    this.#flags = flags;
    const isInputTyped = inputs.includes(0) && isTerminal(0);
    // A bar would wipe out what is being typed on its row.
    const choice = (display ?? "auto") === "auto" && isInputTyped ? "lines" : (display ?? "auto");
    // Written into an input, the meter would become part of the data.
    const isDisabled = disable || (disable === null && !stderr.isTTY) || inputsFedBy(2, inputs).length > 0;
    this.name = isDisabled ? "none" : builtIn.resolve(choice, position);
    this.output = builtIn.bar;
    this.#threshold = SEVERITY[log ?? "INFO"];
    processState.onWarning = (message) => this.log("WARNING", message);

    const ancestor = this.name !== "none" && wantsTerminal(choice) ? processState.ancestor : undefined;
    if (this.name !== "none") {
      const own = ancestor?.takesOurBars ? ancestor.display(builtIn[this.name]) : builtIn[this.name];
      const pinning = pinningOf([choice]) ?? (settings.exec ? "at once" : undefined);
      this.displays.push(pinning ? withPinning(own, pinning) : own);
    }
    if (taskbar && (this.name === "bar" || builtIn.resolve("auto") === "bar"))
      this.displays.push(new Taskbar(this.output));
    this.barOptions = {
      ...Object.fromEntries(METER_NAMES.map((name) => [name, settings[name]])),
      colour: colourCode(settings.colour ?? "") ? settings.colour : null,
      // TQDM_BYTE_UNITS is for the jobs that count bytes.
      byteUnits: settings.unit === "B" ? settings.byteUnits : null,
      // A command has a history of its own.
      remember: settings.exec ? null : settings.remember,
      total: null,
      disable: false,
      display: this.displays,
      fields: PIPE_FIELDS,
      hasFewUpdates: true,
    };
    this.isOnTerminal = ancestor?.takesOurBars ? Boolean(ancestor.terminal) : this.name === "bar" && stderr.isTTY;
    this.#sharesTerminal = this.name === "bar" && !ancestor?.takesOurBars;
    this.joinTerminal();
    beforeExit(() => this.leaveTerminal());
  }

  /** An error is always printed: it explains an exit status. */
  readonly log = (level: "DEBUG" | "WARNING" | "ERROR", message: string): void => {
    if (level === "ERROR" || SEVERITY[level] >= this.#threshold) this.output.print(`tqdm: ${message}\n`);
  };

  /** Says nothing about an option that came from a variable, since that is there for every job. */
  warnIfFlag(option: OptionName, message: string): void {
    if (this.#flags[option]) this.log("WARNING", message);
  }

  /** Stacks our bars with those of other commands. */
  joinTerminal(): void {
    if (this.#sharesTerminal) this.isOnSharedTerminal = shareTerminal({ create: true, capture: false }) !== undefined;
  }

  leaveTerminal(): void {
    this.output.leave();
  }
}

function withPinning(display: Display, pinning: Pinning): Display {
  return {
    show: (snapshot, look) => display.show(snapshot, { ...look, pinning }),
    clear: (id) => display.clear?.(id),
    hides: (id) => display.hides?.(id) ?? false,
    isLive: display.isLive,
  };
}
