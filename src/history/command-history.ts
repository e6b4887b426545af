// The earlier runs of one command. They lie in the store of earlier runs, under the name of --remember or under a hash.
import { createHmac, randomBytes } from "node:crypto";
import { existsSync, linkSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileNameOf } from "../progress/earlier/name.js";
import { countOf, type Run, secondsOf } from "../progress/earlier/run.js";
import { StoreFile, type StoreWarning } from "../progress/earlier/store.js";
import { attempt, succeeds } from "../system/attempt.js";
import { makeFolder } from "../system/files.js";
import { randomName } from "../system/random-name.js";
import { mayKeepStateUnasked, stateFolder } from "../system/state-folder.js";
import { jobKey } from "./job-key.js";
import { decodeTrace, type Mark, TIME, type Trace, withTrace } from "./trace.js";

/** A shorter run needs no meter, and is most often one that had nothing to do. */
const LEAST_SECONDS = 2;

export interface CommandHistory {
  /** Oldest first. */
  traces: Trace[];
  /** Never throws. */
  add(trace: Trace): void;
}

/** The history under the name of --remember or, without a name, that of the command in the current folder. */
export function historyOf(
  name: string | null | undefined,
  command: readonly string[],
  warn: StoreWarning,
): CommandHistory {
  return name ? namedHistory(name, warn) : historyOfLine(attempt(() => process.cwd()) ?? "", command);
}

/** A problem with the store is one warning. */
function namedHistory(name: string, warn: StoreWarning): CommandHistory {
  return historyIn(() => new StoreFile(join(stateFolder(), fileNameOf(name)), warn));
}

/** Nobody has asked for this history, so a problem with the store gives no warning. */
function historyOfLine(folder: string, command: readonly string[]): CommandHistory {
  const commands = join(stateFolder(), "commands");
  return historyIn((isWriting) => {
    const salt = mayKeepStateUnasked() ? attempt(() => saltIn(commands, isWriting)) : undefined;
    const hash = salt && createHmac("sha256", salt).update(jobKey(folder, command), "utf16le").digest("hex");
    return hash ? new StoreFile(join(commands, `${hash.slice(0, 32)}.json`), () => {}) : undefined;
  });
}

function historyIn(open: (isWriting: boolean) => StoreFile | undefined): CommandHistory {
  const contents = open(false)?.read();
  const own = decodeAll(contents?.traces);
  return {
    traces: own.length > 0 ? own : (contents?.runs.flatMap((run) => traceOfRun(run, contents.unit)) ?? []),
    add(trace) {
      if ((trace.marks.at(-1)?.[TIME] ?? 0) < LEAST_SECONDS) return;
      open(true)?.update((latest) => ({ ...latest, traces: withTrace(decodeAll(latest.traces), trace) }));
    },
  };
}

function decodeAll(traces: readonly unknown[] = []): Trace[] {
  return traces.flatMap((trace) => decodeTrace(trace) ?? []);
}

/** A run that a pipe or an earlier release has stored knows only the time and, unless its unit is seconds, the count. */
function traceOfRun(run: Run, unit: string): Trace[] {
  const isCounted = unit !== "s" && countOf(run) > 0;
  const marks = [[0, 0], ...run].map(([time, n]): Mark => [time ?? 0, isCounted ? (n ?? 0) : 0, 0, 0, 0, 0, 0, 0]);
  const trace =
    secondsOf(run) > 0 &&
    decodeTrace({ marks, unit: isCounted ? unit : undefined, sizes: isCounted ? { total: countOf(run) } : {} });
  return trace ? [trace] : [];
}

/** Throws if there is none, and none is to be made or can be. */
function saltIn(folder: string, mayMake: boolean): Buffer {
  const path = join(folder, "salt");
  if (mayMake && !existsSync(path)) {
    makeFolder(folder, 0o700);
    const draft = `${path}.${randomName()}`;
    writeFileSync(draft, randomBytes(32), { mode: 0o600 });
    // Of jobs that end at once, only the first can make the link. Some file systems have no links.
    if (!succeeds(() => linkSync(draft, path)) && !existsSync(path)) renameSync(draft, path);
    rmSync(draft, { force: true });
  }
  return readFileSync(path);
}
