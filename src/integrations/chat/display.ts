import { processState } from "../../api/bar/process-state.js";
import type { Display, Frame } from "../../display/display.js";
import { worstEnding } from "../../display/ending.js";
import { RecentBars } from "../../display/recent-bars.js";
import { plainRow } from "../../display/row.js";
import { systemClock } from "../../system/clock.js";
import { randomName } from "../../system/random-name.js";
import { workerFile } from "../../system/thread.js";
import { ChatClient } from "./client.js";
import { accountFor, type Content, SERVICES, type ServiceName } from "./services.js";

const MOST_ROWS = 20;
const WIDEST_ROW = 160;
/** Escaping can make a row five times as long, and it must still fit a message. */
const LONGEST_ROW = 360;
const DRAFT_SECONDS = 0.25;

/** One message for bars that overlap, edited as they move. */
export function chatDisplay(service: ServiceName): Display {
  const account = accountFor(service, process.env);
  if (typeof account === "string") return absent(account);
  try {
    workerFile("chat");
  } catch (error) {
    return absent(`nothing is posted to ${SERVICES[service].title}: ${(error as Error).message}`);
  }
  let current: { board: RecentBars; message: string; draftedAt: number; leader: Frame } | undefined;
  return {
    show(snapshot, look) {
      current ??= {
        board: new RecentBars(),
        message: randomName(),
        draftedAt: -Infinity,
        leader: { snapshot, look },
      };
      const { board, message } = current;
      board.put({ snapshot, look });
      if (snapshot.id === current.leader.snapshot.id) current.leader = { snapshot, look };
      if (!board.isIdle && systemClock() - current.draftedAt < DRAFT_SECONDS) return false;
      current.draftedAt = systemClock();
      ChatClient.for(account).send({
        message,
        content: contentOf(service, board, current.leader),
        isLast: board.isIdle,
      });
      if (board.isIdle) current = undefined;
      return true;
    },
  };
}

function absent(warning: string): Display {
  processState.warnOnce(warning);
  return { show: () => false };
}

function contentOf(service: ServiceName, { bars, isIdle }: RecentBars, leader: Frame): Content {
  const others = bars.filter(({ snapshot }) => snapshot.id !== leader.snapshot.id);
  const rows = [leader, ...others].slice(0, MOST_ROWS).map(rowOf);
  // Leaving an inner loop early is no failure of the job.
  const counted = [leader, ...others.filter(({ snapshot }) => snapshot.status !== "cancelled")];
  const worst = worstEnding(counted.map(({ snapshot }) => snapshot));
  const ending = !isIdle ? "" : worst === "cancelled" ? "failed: cancelled" : worst;
  while (rows.length > 1 && !SERVICES[service].fits({ rows: rows.join("\n"), ending })) rows.pop();
  return { rows: rows.join("\n").trim() || "-", ending };
}

function rowOf({ snapshot, look }: Frame): string {
  const natural = plainRow(snapshot, { ...look, ncols: null });
  const row = natural.length > WIDEST_ROW ? plainRow(snapshot, { ...look, ncols: WIDEST_ROW }) : natural;
  return row.slice(0, LONGEST_ROW).toWellFormed();
}
