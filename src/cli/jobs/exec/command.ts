import type { Display } from "../../../display/display.js";
import { DESCENDANTS, OWNER_VARIABLE, Receiver } from "../../../remote/relay.js";
import type { Bar } from "../../../runtime/bar.js";
import { processState } from "../../../runtime/process-state.js";
import { View } from "../../../runtime/view.js";
import { codeOf } from "../../../system/error-code.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";
import { beforeExit, type Outcome } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { ReadingBar } from "../reading-bar.js";
import { type Child, startChild } from "./child.js";
import { forwardSignals } from "./forward-signals.js";
import { type MessageFilter, printMessages } from "./messages.js";

interface Settings {
  takesData: boolean;
  /** The bar beneath which to show how much the command has read. Without one, that isn't shown. */
  readingBeneath: Bar | undefined;
  /** Set if the command's stderr holds reports of its progress. */
  reports?: MessageFilter | undefined;
}

export interface Command {
  data: Child["data"];
  /** Resolves at its exit. */
  exited: Promise<Outcome>;
  /** Resolves once its last messages are printed too, and the bars beneath its own have ended. */
  ended: Promise<Outcome>;
  /** Those of our bars that stand beneath its own. */
  bars(): Bar[];
}

/** Runs a command, with its descendants' bars beneath ours and its messages above. */
export function runCommand(words: readonly string[], ui: StderrUi, settings: Settings): Command {
  const { takesData, readingBeneath, reports } = settings;
  const view = new View(ui.barOptions);
  const reading = readingBeneath && new ReadingBar(ui, readingBeneath);
  const descendants: Display = {
    show(snapshot, look) {
      reading?.withdraw();
      view.mirror(snapshot, look);
    },
  };
  // Under another --exec, that one shows the descendants' bars and prints their output.
  const isOutermost = !processState.ancestor?.takesOurBars;
  const terminal = ui.isOnSharedTerminal ? processState.terminalName : undefined;
  const receiver = isOutermost ? Receiver.open(DESCENDANTS, descendants, terminal) : undefined;
  if (receiver) processState.ticker.add(receiver);
  const env = receiver ? { ...process.env, [OWNER_VARIABLE]: String(process.pid) } : process.env;
  const takesMessages = (isOutermost && ui.name === "bar") || reports !== undefined;
  const child = startChild(words, env, { messages: takesMessages, data: takesData });
  const forwarded = forwardSignals(child, () => ui.output.eraseEcho());
  if (child.pid !== undefined) reading?.watch([child.pid]);

  const push = (chunk: Buffer): Buffer => {
    // A descendant's last line comes before its later output.
    receiver?.poll();
    // A program that redraws a line has a meter of its own.
    if (/\r(?!\n)/.test(chunk.toString("latin1"))) reading?.withdraw();
    return reports?.push(chunk) ?? chunk;
  };
  const drains = child.messages.map((stream) => printMessages(stream, ui, { ...reports, push }));
  const exited = child.ended.catch((error) => explainFailedStart(words[0] ?? "", error, ui));
  const ended = exited.then(async (outcome) => {
    reading?.close(outcome === 0 ? "done" : "cancelled");
    await Promise.all(drains.map((drain) => drain()));
    if (receiver) processState.ticker.remove(receiver);
    receiver?.close();
    beforeExit(forwarded);
    await forwarded();
    return outcome;
  });
  return { data: child.data, exited, ended, bars: () => reading?.bars() ?? [] };
}

/** What a bar says of a command that has failed. */
export function describeOutcome(outcome: Outcome): string {
  return typeof outcome === "string" ? outcome : `exit status ${outcome}`;
}

function explainFailedStart(name: string, error: unknown, ui: StderrUi): Outcome {
  const isMissing = codeOf(error) === "ENOENT";
  const cause = isMissing ? "there is no such command; check its name and PATH" : describeError(error);
  ui.log("ERROR", `can't run ${quote(name, 200)}: ${cause}`);
  return isMissing ? 127 : 126;
}
