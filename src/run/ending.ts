// How a job ended. The exit status, the last frame, the replacement of a file and the history all follow from this.
import type { FinalStatus } from "../progress/snapshot.js";

/** An exit status, or the signal to die by. */
export type Outcome = number | NodeJS.Signals;

export type Cause =
  /** The job ran to its end. A command may have failed there. */
  | { kind: "exited" }
  | { kind: "not started"; status: number }
  | { kind: "interrupted"; signal: NodeJS.Signals }
  | { kind: "timed out" | "stalled" }
  | { kind: "read failed" | "too small" }
  /** Without `error`, the user has been told already. */
  | { kind: "write failed"; error?: unknown }
  /** `hadAllData`: every write had succeeded, so `cat` would have ended well. */
  | { kind: "reader left"; hadAllData: boolean }
  | { kind: "stop reached" };

export interface Ending {
  /** The first that came. */
  cause: Cause;
  /** The command's own. undefined if there was no command, or if it never ended. */
  exit?: Outcome | undefined;
  /** Whether some of the data was not passed on, or was kept from replacing its file. */
  lacksData?: boolean;
  /** A signal that came while no command was there to answer it. */
  ownSignal?: NodeJS.Signals | undefined;
}

const LIMIT_STATUS = 124;

/** The status is the command's own, unless a limit ended it or its data was cut short or withheld. */
export function outcomeOf({ cause, exit, lacksData, ownSignal }: Ending): Outcome {
  if (ownSignal) return ownSignal;
  switch (cause.kind) {
    case "exited":
      return exit ?? 0;
    case "interrupted":
      return exit === undefined || (exit === 0 && lacksData) ? cause.signal : exit;
    case "not started":
      return cause.status;
    case "timed out":
    case "stalled":
      return LIMIT_STATUS;
    case "reader left":
      return cause.hadAllData ? 0 : "SIGPIPE";
    case "stop reached":
      return lacksData ? 1 : 0;
    case "read failed":
    case "write failed":
    case "too small":
      return 1;
  }
}

export function statusOf(ending: Ending): FinalStatus {
  const { cause, lacksData } = ending;
  if (cause.kind === "interrupted" || cause.kind === "reader left") return "cancelled";
  if (cause.kind === "stop reached") return lacksData ? "cancelled" : "done";
  return isWholeRun(ending) ? "done" : "failed";
}

/** Whether the job did all its work, and so says how long that takes. */
export function isWholeRun({ cause, exit }: Ending): boolean {
  return cause.kind === "exited" && !exit;
}

/** In a few words, for the last frame. Empty where the status or a message says it all. */
export function describeEnding({ cause, exit }: Ending): string {
  if (cause.kind === "timed out" || cause.kind === "stalled" || cause.kind === "too small") return cause.kind;
  if (cause.kind === "not started") return `exit status ${cause.status}`;
  if (cause.kind !== "exited" && cause.kind !== "interrupted") return "";
  if (exit) return typeof exit === "string" ? exit : `exit status ${exit}`;
  return exit === 0 && cause.kind === "interrupted" ? cause.signal : "";
}
