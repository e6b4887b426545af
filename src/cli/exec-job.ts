import { execFileSync, spawn } from "node:child_process";
import { closeSync, constants, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { TimedBar } from "../api/track.js";
import { findOwner, OWNER_VARIABLE, relayFolderName } from "../display/relay.js";
import { isSameFile, sharesTerminal } from "../display/terminal.js";
import { quote } from "../format/harmless.js";
import type { Settings } from "../options/table.js";
import { Mirror } from "../parallel/mirror.js";
import { Inbox } from "../parallel/relay/inbox.js";
import { besideMeter } from "./destination.js";
import { describeError } from "./errors.js";
import type { Outcome } from "./exit.js";
import { forwardSignals } from "./forward-signals.js";
import { meterOptions } from "./meter-options.js";
import { pauseOnSuspend } from "./signals.js";
import type { Stage } from "./stage.js";

/** After the command's exit, output is awaited only while it keeps coming: a daemon may hold the pipe for ever. */
const QUIET_MS = 200;
const LONGEST_LABEL = 40;

/** Runs a command under a row of its own, with its descendants' bars beneath and its output above. */
export async function execute(
  [file = "", ...args]: readonly string[],
  settings: Settings,
  stage: Stage,
): Promise<Outcome> {
  const options = meterOptions(settings, stage);
  const mirror = new Mirror(options);
  const print = (text: Buffer): void => stage.surface.print(text.toString());
  const inbox = findOwner()
    ? undefined
    : Inbox.open(relayFolderName(process.pid), { show: (...shown) => mirror.show(...shown), print });

  // Only output that would land on the bars goes through us. Both streams share one pipe, which keeps their order.
  const isDrawn = stage.name === "bar" && !findOwner();
  const pipe = isDrawn && inbox ? namedPipe(join(inbox.folder, "output")) : undefined;
  const diverted = isDrawn ? (pipe?.writer ?? "pipe") : "inherit";
  const child = spawn(file, args, {
    stdio: ["inherit", sharesTerminal(1) || isSameFile(1, 2) ? diverted : "inherit", diverted],
    env: inbox ? { ...process.env, [OWNER_VARIABLE]: String(process.pid) } : process.env,
  });
  if (pipe) closeSync(pipe.writer);
  const ended = new Promise<Outcome>((resolve) => child.on("exit", (status, signal) => resolve(signal ?? status ?? 1)));
  const failure = await new Promise<NodeJS.ErrnoException | undefined>((resolve) =>
    child.on("spawn", resolve).on("error", resolve),
  );
  if (failure) {
    stage.say(
      "ERROR",
      `can't run ${quote(file, 200)}: ${failure.code === "ENOENT" ? "there is no such command; check its name and PATH" : describeError(failure)}`,
    );
    inbox?.close();
    return failure.code === "ENOENT" ? 127 : 126;
  }

  forwardSignals(child);
  const desc = settings.desc ?? quote([file, ...args].join(" "), LONGEST_LABEL).slice(1, -1);
  const bar = new TimedBar({ ...options, desc, expected: settings.expected || undefined });
  pauseOnSuspend(stage, () => [bar]);
  const drains = [pipe?.reader, child.stdout, child.stderr].flatMap((stream) =>
    stream ? [passOn(stream, stage)] : [],
  );
  const outcome = await ended;
  bar.pause();
  await Promise.all(drains.map((drain) => drain()));
  inbox?.close();
  bar.close(outcome === 0 ? "done" : typeof outcome === "string" ? "cancelled" : "failed");
  return outcome;
}

/** Node's own pipes are sockets, on which a script's `> /dev/stderr` fails. */
function namedPipe(path: string): { reader: Readable; writer: number } | undefined {
  try {
    execFileSync("mkfifo", [path], { stdio: "ignore" });
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const writer = openSync(path, constants.O_WRONLY);
    rmSync(path);
    return { reader: new Socket({ fd, readable: true, writable: false }), writer };
  } catch {
    return undefined;
  }
}

/** Returns the way to wait for the rest. */
function passOn(stream: Readable, stage: Stage): () => Promise<void> {
  const write = besideMeter(2, stage);
  let idleSince = Date.now();
  const copying = (async () => {
    for await (const chunk of stream) {
      idleSince = Infinity;
      // With the terminal gone there is nowhere to print, and the command goes on.
      await write(chunk).catch(() => {});
      idleSince = Date.now();
    }
    return true;
  })().catch(() => true);
  return async () => {
    idleSince = Math.max(idleSince, Date.now());
    const deadline = Date.now() + 10 * QUIET_MS;
    while (!(await Promise.race([copying, sleep(QUIET_MS / 4)]))) {
      if (Date.now() - idleSince > QUIET_MS || (Date.now() > deadline && idleSince < Infinity)) return;
    }
  };
}
