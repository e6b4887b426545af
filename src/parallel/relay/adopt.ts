import { currentSurface } from "../../display/choose.js";
import { findOwner, relayFolderName } from "../../display/relay.js";
import { outputFor } from "../../display/standard-output.js";
import { Mirror } from "../mirror.js";
import { Inbox } from "./inbox.js";

let inbox: Inbox | undefined;
let children = 0;

/** Shows the bars of a new process or thread for as long as it lives. */
export function adopt(child: NodeJS.EventEmitter, threadId?: number): void {
  const output = outputFor(null);
  if (findOwner()) return;
  const mirror = new Mirror({ display: "bar", disable: false });
  inbox ??= Inbox.open(relayFolderName(process.pid), {
    show: (snapshot, look) => mirror.show(snapshot, look),
    print: (text) => currentSurface(output).pass(text),
  });
  children++;
  let hasEnded = false;
  const end = (): void => {
    if (hasEnded) return;
    hasEnded = true;
    if (threadId === undefined) inbox?.poll();
    else inbox?.threadEnded(threadId);
    if (--children > 0) return;
    inbox?.close();
    inbox = undefined;
  };
  // A process that could not start gets "close" and no "exit".
  child.once("exit", end).once("close", end);
}
