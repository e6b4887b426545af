import { resolve } from "node:path";
import type { Display } from "../display/display.js";
import { FileDisplay } from "../display/files/file-display.js";
import { plainRow } from "../display/row.js";
import type { TqdmOptions } from "./bar/options.js";

const displays = new Map<string, Display>();

/** The displays that keep files. Bars that name one file share it. */
export function fileDisplays({ progressFile, report }: TqdmOptions): Display[] {
  return [...shared(progressFile, textFile), ...shared(report, page)];
}

function textFile(path: string): Display {
  return new FileDisplay(path, ({ bars }) =>
    bars.map(({ snapshot, look }) => `${plainRow(snapshot, look)}\n`).join(""),
  );
}

function page(path: string): Display {
  return (require("../integrations/report.js") as typeof import("../integrations/report.js")).report(path);
}

function shared(name: string | null | undefined, create: (path: string) => Display): Display[] {
  if (!name) return [];
  const path = resolve(name);
  const display = displays.get(path) ?? create(path);
  displays.set(path, display);
  return [display];
}
