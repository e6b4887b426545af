// The thread that talks to one chat account. It goes on while the job's thread is blocked, and while that one exits.
import { workerData } from "node:worker_threads";
import { sleep, systemClock } from "../../system/clock.js";
import { CLOSING, type Draft, FINISHED, type Setup } from "./client.js";
import { exchange } from "./exchange.js";
import { Outbox } from "./outbox.js";

const { account, port, cells } = workerData as Setup;
const outbox = new Outbox(account, {
  exchange,
  now: systemClock,
  warn: (problem) => port.postMessage(problem),
  onFinished() {
    Atomics.add(cells, FINISHED, 1);
    Atomics.notify(cells, FINISHED);
  },
});
let isWorking = false;

port.on("message", async (draft: Draft) => {
  outbox.add(draft);
  if (isWorking) return;
  isWorking = true;
  while (!outbox.isEmpty) if (!(await outbox.sendNext(Atomics.load(cells, CLOSING) === 1))) await sleep(50);
  isWorking = false;
});
