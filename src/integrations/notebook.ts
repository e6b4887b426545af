import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import type { Display } from "../display/display.js";
import { barHtml } from "../display/html.js";
import { notebookKernel } from "../display/notebook-kernel.js";
import { RecentBars } from "../display/recent-bars.js";
import { plainRow } from "../display/row.js";
import { systemClock } from "../system/clock.js";

/** Replaces the content of one output of the running cell. */
type Element = (html: string, text: string) => void;

interface DenoJupyter {
  broadcast(type: string, content: object): Promise<void> | undefined;
}

const MOST_ROWS = 50;
/** Jupyter drops a kernel's output when it comes too fast, as it would from many short inner bars. */
const LEAST_GAP_SECONDS = 0.05;

let shared: Display | undefined;

/** Bars as HTML in a Jupyter cell, under tslab or Deno. `auto` chooses it there. Bars that overlap share one element. */
export function notebook(): Display {
  const kernel = notebookKernel();
  if (!kernel) throw new Error('tqdm: the notebook display needs a tslab or Deno kernel; use the display "auto" here');
  shared ??= elementsIn(kernel === "deno" ? denoElement : tslabElement);
  return shared;
}

function elementsIn(newElement: () => Element): Display {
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
  const transient = { display_id: `tqdm-${Math.random().toString(36).slice(2)}` };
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
