import { Bar } from "../../api/bar/bar.js";
import type { TqdmOptions } from "../../api/bar/options.js";
import { UsageError } from "../../options/read.js";
import { OPTION_NAMES, OPTIONS, type Settings } from "../../options/table.js";
import { systemClock } from "../../system/clock.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { PIPE_FIELDS } from "./pipe-bar.js";

/** The settings that belong to a bar, drawn on the command's ui. The total is the job's to give. */
export function meterOptions(settings: Settings, ui: StderrUi): TqdmOptions {
  const names = OPTION_NAMES.filter((name) => OPTIONS[name].scope === "meter");
  const options: TqdmOptions = Object.fromEntries(names.map((name) => [name, settings[name]]));
  // With a clock of its own, a bar looks at the time on every update. The command's updates are few enough.
  return { ...options, clock: systemClock, total: null, disable: false, display: ui.displays, fields: PIPE_FIELDS };
}

/** For a job that can't measure a path. */
export function givenTotal({ total }: Settings): number | null {
  if (typeof total === "string")
    throw new UsageError("--total @PATH measures one copy; for a sum of bars, give a number");
  return total ?? null;
}

/** What to show of a job that has no bar yet. */
export function emptyBar(settings: Settings, ui: StderrUi, total: number | null): Bar {
  return new Bar({ ...meterOptions(settings, ui), total, disable: true });
}
