import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Display } from "../../display/display.js";
import { valueText } from "../../format/postfix.js";
import { processState } from "../../runtime/process-state.js";
import { attempt } from "../../system/attempt.js";
import { processFolder, removeFolder } from "../../system/private-folder.js";
import { randomName } from "../../system/random-name.js";
import { escapeControls } from "../../text/escape.js";
import type { StartClock } from "../helpers/failures.js";
import { unpackError } from "./errors.js";
import { Member } from "./member.js";
import type { Reply } from "./pool-worker.js";
import { type Chunk, type Report, runChunk } from "./task.js";
import { WorkerRows } from "./worker-rows.js";
import { type Runtime, startWorker, WorkerDeath } from "./workers.js";

type Items = Pick<Chunk, "firstIndex" | "items">;

export interface Runner {
  /** Rejects if a worker dies. Never called while all the workers are busy. */
  run(chunk: Omit<Chunk, "stop">, startClock: StartClock): Promise<Report[]>;
  /** Running tasks learn of it at their next update. */
  cancel(): void;
  /** Resolves to the failure of a worker that was idle, such as a rejection that a task never awaited. */
  close(isCancelled: boolean, signal: AbortSignal | undefined): Promise<{ cause: unknown } | undefined>;
}

export interface RunnerSettings {
  shared: unknown;
  display: Display | undefined;
  concurrency: number;
  chunksPerWorker: number;
  /** A worker's death fails only the chunk that it was running. */
  outlivesWorkers: boolean;
}

export function inlineRunner({ shared, display }: RunnerSettings): Runner {
  const stop = new Int32Array(1);
  return {
    // A task on this thread can't be ended, so one that overruns is only left behind.
    run: (chunk, startClock) =>
      runChunk({ ...chunk, stop }, { workerId: 1, shared, display }, () => startClock(() => {})),
    cancel() {
      stop.fill(1);
    },
    close: async () => undefined,
  };
}

/** Starts a worker whenever a chunk finds none idle. */
export function poolRunner(runtime: Runtime, settings: RunnerSettings): Runner {
  const { shared, display, concurrency, chunksPerWorker, outlivesWorkers } = settings;
  const folder = runtime === "child_process" ? processFolder(`pool${randomName()}`) : undefined;
  const stop = runtime === "worker_threads" ? new Int32Array(new SharedArrayBuffer(4)) : folder && join(folder, "stop");
  const rows = display && new WorkerRows(display);
  const removeRow = ({ worker }: Member): void => {
    if (worker.threadId !== undefined) rows?.threadEnded(worker.threadId);
  };
  const members = new Set<Member>();
  const inState = (...states: Member["state"][]): Member[] =>
    [...members].filter(({ state }) => states.includes(state));
  const idle: Member[] = [];
  let death: { cause: unknown } | undefined;
  let isClosed = false;

  const onReply = (member: Member, reply: Reply): void => {
    if (member.state !== "busy") return;
    if (reply === "started") return member.running?.onStart();
    member.running?.resolve(reply.map(unpacked));
    member.chunks++;
    member.state = "idle";
    if (member.chunks < chunksPerWorker) idle.push(member);
    else member.dismiss();
  };
  const onEnd = (member: Member, cause: unknown, isClean?: boolean): void => {
    // An error is followed by an exit.
    if (!members.delete(member)) return;
    if (idle.includes(member)) idle.splice(idle.indexOf(member), 1);
    removeRow(member);
    member.running?.reject(cause);
    if (member.state === "killed" || (member.state === "leaving" && isClean)) return;
    if (!outlivesWorkers) death ??= { cause };
    else if (member.state !== "busy")
      processState.warnOnce(`a worker failed between its tasks: ${escapeControls(valueText(cause))}`);
  };
  const addMember = (): Member => {
    const taken = new Set(inState("idle", "busy").map(({ id }) => id));
    let id = 1;
    while (taken.has(id)) id++;
    const worker = startWorker(runtime, {
      onReply: (reply) => onReply(member, reply),
      onEnd: (cause, isClean) => onEnd(member, cause, isClean),
    });
    const member: Member = new Member(id, worker);
    members.add(member);
    worker.send({ kind: "start", workerId: id, shared, barsFolder: rows?.folder });
    return member;
  };

  return {
    async run(chunk, startClock) {
      // Workers are replaced to bound their memory, so those that are leaving must not pile up.
      while (idle.length === 0 && inState("leaving").length > concurrency)
        await Promise.race(inState("leaving").map(({ gone }) => gone));
      if (death) throw death.cause;
      if (isClosed) throw new DOMException("tqdm: the run was cancelled", "AbortError");
      // It stays idle if the chunk can't be sent.
      if (idle.length === 0) idle.push(addMember());
      const member = idle.at(-1) as Member;
      try {
        member.worker.send({ kind: "chunk", chunk: { ...chunk, stop } });
      } catch (error) {
        throw namingItem(error as Error, "tqdm: a worker can't be sent its work", chunk);
      }
      idle.pop();
      member.state = "busy";
      return new Promise((resolve, reject) => {
        const onTimeout = (error: Error): void => {
          reject(error);
          member.kill();
          // A thread that is stuck in a system call never exits.
          removeRow(member);
        };
        member.running = {
          onStart: () => startClock(onTimeout),
          resolve,
          reject: (cause) => reject(withItem(cause, chunk)),
        };
      });
    },
    cancel() {
      if (typeof stop === "string") attempt(() => writeFileSync(stop, ""));
      else if (stop) Atomics.store(stop, 0, 1);
    },
    async close(isCancelled, signal) {
      isClosed = true;
      rows?.close(death ? "failed" : "cancelled");
      if (isCancelled) for (const member of inState("busy")) member.kill();
      for (const member of inState("idle", "busy")) member.dismiss();
      const killAll = (): void => {
        for (const member of inState("leaving")) member.kill();
      };
      if (signal?.aborted) killAll();
      signal?.addEventListener("abort", killAll);
      await Promise.all([...members].map(({ gone }) => gone));
      signal?.removeEventListener("abort", killAll);
      if (folder) removeFolder(folder);
      return death;
    },
  };
}

/** What a task has thrown stays as it is. */
function withItem(cause: unknown, chunk: Items): unknown {
  if (cause instanceof WorkerDeath) return new Error(`${cause.message} ${placeOf(chunk)}`);
  const isOutOfMemory = Object(cause).code === "ERR_WORKER_OUT_OF_MEMORY";
  return isOutOfMemory ? namingItem(cause as NodeJS.ErrnoException, "tqdm: a worker died", chunk) : cause;
}

/** One of Node's errors again, with the same name and code, and with the item in its message. */
function namingItem(cause: NodeJS.ErrnoException, what: string, chunk: Items): Error {
  const error = new Error(`${what} ${placeOf(chunk)}: ${cause.message}`, { cause });
  return Object.assign(error, { name: cause.name, code: cause.code });
}

function placeOf({ firstIndex, items }: Items): string {
  return `at item ${firstIndex}${items.length > 1 ? ", or one in its chunk" : ""}`;
}

function unpacked(report: Report): Report {
  return report.status === "done" ? report : { ...report, value: unpackError(report.value) };
}
