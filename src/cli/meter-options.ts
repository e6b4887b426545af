import type { TqdmOptions } from "../api/options.js";
import { OPTION_NAMES, OPTIONS, type Settings } from "../options/table.js";
import { PIPE_FIELDS } from "./pipe-bar.js";
import type { Stage } from "./stage.js";

/** The settings that belong to a bar, drawn on the command's stage. The total is the job's to give. */
export function meterOptions(settings: Settings, stage: Stage): TqdmOptions {
  const names = OPTION_NAMES.filter((name) => OPTIONS[name].scope === "meter");
  const options: TqdmOptions = Object.fromEntries(names.map((name) => [name, settings[name]]));
  return { ...options, total: null, disable: false, display: stage.displays, fields: PIPE_FIELDS };
}
