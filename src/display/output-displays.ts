import type { Display, DisplayName, Output } from "./display.js";
import { jsonLines } from "./json-lines.js";
import { LogLines } from "./log-lines.js";
import { SharedOutput } from "./shared-output.js";
import { Screen } from "./terminal/screen.js";

export type ResolvedName = Exclude<DisplayName, "auto" | "pinned">;

/** The built-in displays of one output. All the bars on that output use the same ones, which is how they stack. */
export class OutputDisplays {
  readonly shared: SharedOutput;
  readonly bar: Screen;
  readonly lines: Display;
  readonly json: Display;

  constructor(readonly output: Output) {
    this.shared = new SharedOutput(output);
    this.bar = new Screen(this.shared);
    this.lines = new LogLines(this.shared);
    this.json = jsonLines(this.shared);
  }

  /** "pinned" is "auto" with `Look.isPinned`. */
  resolve(name: DisplayName, position?: number | null): ResolvedName {
    if (name !== "auto" && name !== "pinned") return name;
    return this.output.isTTY && process.env.TERM !== "dumb" && (position ?? 0) >= 0 ? "bar" : "lines";
  }
}

/** Whether a bar with this display would rather be on an ancestor's terminal than in a log. */
export function wantsTerminal(name: DisplayName): boolean {
  return name === "auto" || name === "bar" || name === "pinned";
}
