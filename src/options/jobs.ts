// What each option does in each of the command's jobs. Warnings and refusals come from here.
import type { OptionName } from "./table.js";

/** "ids" is the collecting job, where the bars come from a pattern with the group `id`. */
const JOBS = ["copy", "ids", "collect", "exec", "pid"] as const;
export type JobName = (typeof JOBS)[number];

export type Use = "applies" | "idle" | "clashes";

const EVERYWHERE = ["applies", "applies", "applies", "applies", "applies"] as const;

// biome-ignore format: the columns line up
const USES: Readonly<Record<OptionName, readonly [Use, Use, Use, Use, Use]>> = {
  //            copy       ids        collect    exec       pid
  pid:         ["clashes", "clashes", "clashes", "clashes", "applies"],
  exec:        ["clashes", "clashes", "clashes", "applies", "clashes"],
  collect:     ["clashes", "clashes", "applies", "clashes", "clashes"],
  regex:       ["applies", "applies", "clashes", "clashes", "clashes"],
  bytes:       ["applies", "applies", "applies", "idle",    "applies"],
  delim:       ["applies", "applies", "idle",    "idle",    "idle"],
  update:      ["applies", "applies", "idle",    "idle",    "idle"],
  updateTo:    ["applies", "applies", "idle",    "idle",    "idle"],
  total:       ["applies", "applies", "applies", "idle",    "applies"],
  remember:    ["applies", "applies", "applies", "applies", "idle"],
  initial:     ["applies", "idle",    "idle",    "idle",    "idle"],
  expected:    ["idle",    "idle",    "idle",    "applies", "idle"],
  null:        ["applies", "applies", "applies", "idle",    "idle"],
  tee:         ["applies", "applies", "applies", "idle",    "idle"],
  output:      ["applies", "applies", "applies", "clashes", "clashes"],
  stopAt:      ["applies", "clashes", "clashes", "clashes", "clashes"],
  sparse:      ["applies", "applies", "applies", "idle",    "idle"],
  rateLimit:   ["applies", "idle",    "idle",    "idle",    "idle"],
  sync:        ["applies", "idle",    "idle",    "idle",    "idle"],
  zeroCopy:    ["applies", "idle",    "idle",    "idle",    "idle"],
  bufSize:     ["applies", "applies", "applies", "idle",    "idle"],
  wait:        ["applies", "idle",    "idle",    "idle",    "idle"],
  stats:       ["applies", "idle",    "idle",    "idle",    "idle"],
  unit:        ["applies", "applies", "applies", "idle",    "applies"],
  unitScale:   ["applies", "applies", "applies", "idle",    "applies"],
  unitDivisor: ["applies", "applies", "applies", "idle",    "applies"],
  byteUnits:   ["applies", "applies", "applies", "idle",    "applies"],
  desc: EVERYWHERE,
  postfix: EVERYWHERE,
  barFormat: EVERYWHERE,
  ascii: EVERYWHERE,
  colour: EVERYWHERE,
  ncols: EVERYWHERE,
  eta: EVERYWHERE,
  smoothing: EVERYWHERE,
  display: EVERYWHERE,
  disable: EVERYWHERE,
  leave: EVERYWHERE,
  position: EVERYWHERE,
  nrows: EVERYWHERE,
  delay: EVERYWHERE,
  mininterval: EVERYWHERE,
  maxinterval: EVERYWHERE,
  miniters: EVERYWHERE,
  log: EVERYWHERE,
  progressFile: EVERYWHERE,
  report: EVERYWHERE,
  notify: EVERYWHERE,
  taskbar: EVERYWHERE,
  dynamicNcols: EVERYWHERE,
  writeBytes: EVERYWHERE,
  lockArgs: EVERYWHERE,
  manpath: EVERYWHERE,
  comppath: EVERYWHERE,
};

export function useOf(option: OptionName, job: JobName): Use {
  return USES[option][JOBS.indexOf(job)] as Use;
}
