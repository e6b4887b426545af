import type { Display, Frame } from "../../../display/display.js";
import type { PatternCounting } from "../../../pipe/count/matcher.js";
import { DESCENDANTS, OWNER_VARIABLE, Receiver } from "../../../remote/relay.js";
import type { Ending } from "../../../run/ending.js";
import { forwarderTo } from "../../../run/forward.js";
import { type Started, startCommand } from "../../../run/start.js";
import type { Child } from "../../../run/supervise.js";
import { ProcessTree } from "../../../run/tree.js";
import { TreeWatch } from "../../../run/tree-watch.js";
import { processState } from "../../../runtime/process-state.js";
import { guarded, View } from "../../../runtime/view.js";
import { inheritedDescriptors } from "../../../system/inherited.js";
import { isUnderNohup } from "../../process/hang-up.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { CommandContext } from "./context.js";
import { type MessageFilter, relayMessages } from "./messages.js";
import { reportFilter } from "./reports.js";
import { CommandRow } from "./row.js";

export interface Command extends Child {
  stdout: Started["stdout"];
  idleSeconds(): number;
  /** Its descendants' open bars. */
  innerFrames(): Frame[];
  /** Resolves once its last messages are printed, and its descendants' bars have ended. */
  close(ending: Ending): Promise<void>;
}

/** Starts a command and watches it. Its descendants' bars stand beneath its row. */
export function runCommand(words: readonly string[], context: CommandContext): Command {
  const { job, ui, clock, pattern } = context;
  const hasLimit = Boolean(job.settings.timeout || job.settings.stallTimeout);
  const row = new CommandRow(words, context);
  context.meter.open();
  const receiver = receiveDescendants(ui, row);
  const isOwner = receiver !== undefined || hasLimit;
  if (isOwner) process.env[OWNER_VARIABLE] = String(process.pid);
  const started = startCommand(words, {
    takesStdout: Boolean(context.takesStdout),
    takesStderr: pattern !== undefined,
    inherited: inheritedDescriptors(),
    ignoresHangUp: isUnderNohup(),
  });
  const marker = isOwner ? `${OWNER_VARIABLE}=${process.pid}` : undefined;
  const tree = new ProcessTree(started.pid === undefined ? [] : [started.pid], marker);
  const watch = new TreeWatch(
    tree,
    clock,
    () => context.movement() + row.movement(),
    (sample) => {
      if (sample.isHidden && job.settings.stallTimeout)
        processState.warnOnce(`--stall_timeout won't end the job while ${hiddenReason()}; use --timeout too`);
      guarded("the meter", () => row.follow(sample));
    },
  );
  const drainMessages =
    pattern && started.stderr && relayMessages(started.stderr, ui, filterFor(pattern, context, receiver));
  return {
    stdout: started.stdout,
    exited: started.ended,
    forward: forwarderTo(started),
    signalTree: (signal) => tree.signal(signal),
    isTreeAlive: () => tree.isAlive(),
    idleSeconds: () => watch.idleSeconds,
    innerFrames: () => row.innerFrames,
    async close(ending) {
      watch.close();
      await drainMessages?.();
      if (receiver) processState.ticker.remove(receiver);
      receiver?.close();
      guarded("the meter", () => row.close(ending));
    },
  };
}

/** Under another command's tqdm, that one shows the descendants' bars. */
function receiveDescendants(ui: StderrUi, row: CommandRow): Receiver | undefined {
  if (processState.ancestor?.takesOurBars) return undefined;
  const view = new View(ui.barOptions);
  const display: Display = {
    show(snapshot, look) {
      row.noteDescendant({ snapshot, look });
      view.mirror(snapshot, look);
    },
  };
  const receiver = Receiver.open(DESCENDANTS, display, ui.isOnSharedTerminal ? processState.terminalName : undefined);
  if (receiver) processState.ticker.add(receiver);
  return receiver;
}

function filterFor(
  pattern: PatternCounting,
  { ui, meter, onReportLines }: CommandContext,
  receiver: Receiver | undefined,
): MessageFilter {
  const events: Parameters<typeof reportFilter>[1] = {
    warn: (message) => ui.log("WARNING", message),
    onCapture: (capture) => guarded("the meter", () => meter.report?.(capture)),
    onLines(hasMatched) {
      onReportLines?.(hasMatched);
      // A descendant's last line comes before its later output.
      receiver?.poll();
    },
  };
  return reportFilter(pattern, events, ui.output.output.isTTY === true);
}

function hiddenReason(): string {
  return process.platform === "linux"
    ? "a part of it runs as another user"
    : "its activity can't be seen without /proc";
}
