import type { Display, Frame } from "../../display/display.js";
import { worstEnding } from "../../display/ending.js";
import { RecentBars } from "../../display/recent-bars.js";
import { plainRow } from "../../display/row.js";
import { processState } from "../../runtime/process-state.js";
import { systemClock } from "../../system/clock.js";
import { randomName } from "../../system/random-name.js";
import { workerFile } from "../../system/thread.js";
import { ChatClient } from "./client.js";
import { type Account, accountFor, type Content, SERVICES, type ServiceName } from "./services.js";

const MOST_ROWS = 20;
const WIDEST_ROW = 160;
/** Escaping can make a row five times as long, and it must still fit a message. */
const LONGEST_ROW = 360;
const DRAFT_SECONDS = 0.25;

interface Message {
  id: string;
  board: RecentBars;
  /** The first bar, and the first of the others to fail. They stay when the board forgets them. */
  leader: Frame;
  firstFailed?: Frame;
  draftedAt: number;
}

/** One message for bars that overlap, edited as they move. Every call for one account gives the same display. */
export function chatDisplay(service: ServiceName): Display {
  const account = accountFor(service, process.env);
  if (typeof account === "string") return absent(account);
  try {
    workerFile("chat");
  } catch (error) {
    return absent(`nothing is posted to ${SERVICES[service].title}: ${(error as Error).message}`);
  }
  const key = JSON.stringify(account);
  const display = processState.chatDisplays.get(key) ?? accountDisplay(account);
  processState.chatDisplays.set(key, display);
  return display;
}

function accountDisplay(account: Account): Display {
  let current: Message | undefined;
  return {
    show(snapshot, look) {
      const frame = { snapshot, look };
      current ??= { id: randomName(), board: new RecentBars(), leader: frame, draftedAt: -Infinity };
      const { id, board } = current;
      board.put(frame);
      if (snapshot.id === current.leader.snapshot.id) current.leader = frame;
      else if (snapshot.status === "failed") current.firstFailed ??= frame;
      if (!board.isIdle && systemClock() - current.draftedAt < DRAFT_SECONDS) return false;
      current.draftedAt = systemClock();
      ChatClient.for(account).send({ message: id, content: contentOf(account.service, current), isLast: board.isIdle });
      if (board.isIdle) current = undefined;
      return true;
    },
  };
}

function absent(warning: string): Display {
  processState.warnOnce(warning);
  return { show: () => false };
}

function contentOf(service: ServiceName, { board, leader, firstFailed }: Message): Content {
  const kept = firstFailed ? [leader, firstFailed] : [leader];
  const others = board.bars.filter(({ snapshot }) => !kept.some((each) => each.snapshot.id === snapshot.id));
  // Leaving an inner loop early is no failure of the job.
  const counted = [...kept, ...others.filter(({ snapshot }) => snapshot.status !== "cancelled")];
  const worst = worstEnding(counted.map(({ snapshot }) => snapshot));
  const ending = !board.isIdle ? "" : worst === "cancelled" ? "failed: cancelled" : worst;
  const running = others.filter(({ snapshot }) => snapshot.status === "running");
  const finished = others.filter(({ snapshot }) => snapshot.status !== "running");
  // The rows that matter most come first, since the last ones may not fit.
  const rows = [...kept, ...running, ...finished].slice(0, MOST_ROWS).map(rowOf);
  while (rows.length > 1 && !SERVICES[service].fits({ rows: rows.join("\n"), ending })) rows.pop();
  return { rows: rows.join("\n").trim() || "-", ending };
}

function rowOf({ snapshot, look }: Frame): string {
  const natural = plainRow(snapshot, { ...look, ncols: null });
  const row = natural.length > WIDEST_ROW ? plainRow(snapshot, { ...look, ncols: WIDEST_ROW }) : natural;
  return row.slice(0, LONGEST_ROW).toWellFormed();
}
