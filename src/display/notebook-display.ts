import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { systemClock } from "../system/clock.js";
import { randomName } from "../system/random-name.js";
import type { Display } from "./display.js";
import { barHtml } from "./html.js";
import { RecentBars } from "./recent-bars.js";
import { plainRow } from "./row.js";

/** Replaces the content of one output of the running cell. */
type Element = (html: string, text: string) => void;

interface DenoJupyter {
  broadcast(type: string, content: object): Promise<void> | undefined;
}

const MOST_ROWS = 50;
/** Jupyter drops a kernel's output when it comes too fast, as it would from many short inner bars. */
const LEAST_GAP_SECONDS = 0.05;

/** Bars as HTML in a Jupyter cell. Bars that overlap share one element. */
export function notebookDisplay(kernel: "deno" | "tslab"): Display {
  const newElement = kernel === "deno" ? denoElement : tslabElement;
  let current: { board: RecentBars; element: Element; sentAt: number } | undefined;
  return {
    show(snapshot, look) {
      current ??= {
        board: new RecentBars(),
        element: newElement(),
        sentAt: -Infinity,
      };
      const { board, element, sentAt } = current;
      board.put({ snapshot, look });
      if (!board.isIdle && systemClock() - sentAt < LEAST_GAP_SECONDS) return false;
      const bars = board.bars
        .filter((bar) => bar.snapshot.status === "running" || bar.look.leave !== false)
        .slice(0, MOST_ROWS);
      current.sentAt = systemClock();
      if (board.isIdle) current = undefined;
      element(
        `<div>${bars.map(barHtml).join("")}</div>`,
        bars.map((bar) => plainRow(bar.snapshot, bar.look)).join("\n"),
      );
      return true;
    },
  };
}

function denoElement(): Element {
  const jupyter: DenoJupyter = Reflect.get(globalThis, "Deno").jupyter;
  const transient = { display_id: `tqdm-${randomName()}` };
  let type = "display_data";
  return (html, text) => {
    const content = { data: { "text/html": html, "text/plain": text }, metadata: {}, transient };
    Promise.resolve(jupyter.broadcast(type, content)).catch(() => {});
    type = "update_display_data";
  };
}

function tslabElement(): Element {
  // The very copy of tslab that is running the kernel; no other is connected to the notebook.
  const tslab: { newDisplay(): { html(html: string): void } } = createRequire(realpathSync(process.argv[1] ?? ""))(
    "..",
  );
  const display = tslab.newDisplay();
  return (html) => display.html(html);
}
