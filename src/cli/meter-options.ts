import type { TqdmOptions } from "../api/options.js";
import { OPTION_NAMES, OPTIONS, type Settings } from "../options/table.js";
import type { Stage } from "./stage.js";

/** The settings that belong to the bar, drawn on the command's stage. */
export function meterOptions(settings: Settings, stage: Stage): TqdmOptions {
  const names = OPTION_NAMES.filter((name) => OPTIONS[name].scope === "meter");
  const options: TqdmOptions = Object.fromEntries(names.map((name) => [name, settings[name]]));
  return { ...options, disable: false, display: stage.name === "none" ? "none" : stage.surface };
}
