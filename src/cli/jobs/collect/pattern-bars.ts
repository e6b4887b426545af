import type { Capture } from "../../../pipe/count/counter.js";
import type { Snapshot } from "../../../progress/snapshot.js";
import type { Bar } from "../../../runtime/bar.js";
import { createBar } from "../../../runtime/create-bar.js";
import { processState } from "../../../runtime/process-state.js";
import { escapeControls } from "../../../text/escape.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { Collector } from "./collector.js";

/** Gives the collector one bar for each value of the pattern's `id` group. A bar is done when it reaches its total. */
export function patternBars(ui: StderrUi, openCollector: () => Collector): (capture: Capture) => void {
  const { unit, unitScale, unitDivisor, byteUnits, smoothing, eta, hasFewUpdates } = ui.barOptions;
  const options = {
    unit,
    unitScale,
    unitDivisor,
    byteUnits,
    smoothing,
    eta,
    hasFewUpdates,
    disable: false,
    delay: 0,
    progressFile: null,
    report: null,
  };

  /** An id that comes back goes on from where it finished, since its total may have grown. */
  const newBar = (id: string, collector: Collector): Bar => {
    const { n = 0, total = null, desc = id } = collector.finished.get(id) ?? {};
    const show = (snapshot: Snapshot): void => collector.put({ snapshot: { ...snapshot, id }, look: {}, local: bar });
    const bar: Bar = createBar({ ...options, desc, total, initial: n, display: { show } });
    return bar;
  };

  return ({ id: text, step, n, total, desc }) => {
    if (text === undefined) return;
    const id = escapeControls(text);
    const collector = openCollector();
    if (!collector.bars.hasRoomFor(id))
      return processState.warnOnce("over 10,000 ids are open at once; the others are not counted");
    const known = collector.bars.open.get(id)?.local;
    const bar = known ?? newBar(id, collector);
    if (desc !== undefined) bar.relabel({ desc: escapeControls(desc) });
    if (total !== undefined && total !== bar.total) bar.total = total;
    if (step !== undefined) bar.update(step);
    if (n !== undefined) {
      bar.progress.noteReportedCount(n);
      bar.updateTo(n);
    }
    if (bar.total !== null && bar.n >= bar.total) bar.close();
    else if (!known) bar.open();
  };
}
