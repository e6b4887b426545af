import { resolve } from "node:path";
import type { Display } from "../display/display.js";
import { ProgressFile } from "../display/progress-file.js";
import type { TqdmOptions } from "./options.js";

const displays = new Map<string, Display>();

/** The displays that keep files. Bars that name one file share it. */
export function fileDisplays({ progressFile }: TqdmOptions): Display[] {
  return progressFile ? [shared(progressFile, (path) => new ProgressFile(path))] : [];
}

function shared(name: string, create: (path: string) => Display): Display {
  const path = resolve(name);
  const display = displays.get(path) ?? create(path);
  displays.set(path, display);
  return display;
}
