import { encodeRecord } from "../format/record.js";
import type { Display, DisplayName, Output } from "./display.js";
import { LogLines } from "./log-lines.js";
import { Percent } from "./percent.js";
import { Terminal } from "./terminal/terminal.js";

export type ResolvedName = Exclude<DisplayName, "auto" | "pinned">;

/** The built-in displays of one output. All the bars on that output use the same ones, which is how they stack. */
export class OutputDisplays {
  /** The others print through this one too. */
  readonly bar: Terminal;
  readonly lines: Display;
  readonly json: Display;
  readonly percent: Display;

  constructor(
    readonly output: Output,
    options?: ConstructorParameters<typeof Terminal>[1],
  ) {
    this.bar = new Terminal(output, options);
    this.lines = new LogLines(this.bar);
    this.json = jsonLines(this.bar);
    this.percent = new Percent(this.bar);
  }

  /** "pinned" is "auto" with `Look.pinning`. */
  resolve(name: DisplayName, position?: number | null): ResolvedName {
    if (name !== "auto" && name !== "pinned") return name;
    const { TERM, CI = "" } = process.env;
    // CI systems give a job a pseudo-terminal, and keep all its frames in their log.
    const isLog = TERM === "dumb" || !/^(?:|0|false)$/i.test(CI);
    return this.output.isTTY && !isLog && (position ?? 0) >= 0 ? "bar" : "lines";
  }
}

/** Whether a bar with this display would rather be on an ancestor's terminal than in a log. */
export function wantsTerminal(name: DisplayName): boolean {
  return name === "auto" || name === "bar" || name === "pinned";
}

function jsonLines(terminal: Terminal): Display {
  return {
    show(snapshot) {
      if (snapshot.status === "running" && !terminal.isReady) return false;
      terminal.print(encodeRecord(snapshot));
      return true;
    },
  };
}
