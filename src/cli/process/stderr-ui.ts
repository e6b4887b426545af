import { relayFor, resolveDisplay, type SurfaceName, surfaceFor } from "../../display/choose.js";
import type { Display } from "../../display/display.js";
import { redirectWarnings } from "../../display/standard-output.js";
import type { Surface } from "../../display/surface.js";
import { Taskbar } from "../../display/terminal/taskbar.js";
import type { Settings } from "../../options/table.js";
import { beforeExit } from "./exit.js";
import { stderr } from "./stderr.js";

const SEVERITY = { NOTSET: 0, DEBUG: 1, INFO: 2, WARN: 3, WARNING: 3, ERROR: 4, FATAL: 5, CRITICAL: 5 };

/** The command's place on stderr: the meter's surface, and messages above it. */
export class StderrUi {
  readonly name: SurfaceName;
  readonly surface: Surface;
  /** Where the job's bars show. */
  readonly displays: Display[] = [];
  readonly #threshold: number;

  constructor({ display, position, disable, log, taskbar }: Settings, isInputTyped = false) {
    // A bar would wipe out what is being typed on its row.
    if (isInputTyped && (display ?? "auto") === "auto") display = "lines";
    const isDisabled = disable || (disable === null && !stderr.isTTY);
    this.name = isDisabled ? "none" : resolveDisplay(display ?? "auto", stderr, position ?? 0);
    const relay = isDisabled ? undefined : relayFor(display ?? "auto", stderr, position ?? 0);
    this.surface = relay ?? (this.name === "bar" && stderr.isTTY ? sharedScreen() : surfaceFor(this.name, stderr));
    beforeExit(() => this.surface.leave());
    if (this.name !== "none") this.displays.push(this.surface);
    if (taskbar && (this.name === "bar" || resolveDisplay("auto", stderr) === "bar"))
      this.displays.push(new Taskbar(stderr));
    this.#threshold = SEVERITY[log ?? "INFO"];
    redirectWarnings((message) => this.log("WARNING", message));
  }

  /** An error is always said: it explains an exit status. */
  log(level: "DEBUG" | "WARNING" | "ERROR", message: string): void {
    if (level === "ERROR" || SEVERITY[level] >= this.#threshold) this.surface.print(`tqdm: ${message}\n`);
  }
}

function sharedScreen(): Surface {
  const { SharedScreen } =
    require("../../parallel/meeting/shared-screen.js") as typeof import("../../parallel/meeting/shared-screen.js");
  return new SharedScreen(stderr);
}
