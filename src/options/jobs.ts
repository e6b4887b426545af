// What each option does in each of the command's jobs. Warnings and refusals come from here.
import type { OptionName } from "./table.js";

/** "ids" is the collecting job, where the bars come from a pattern with the group `id`. */
const JOBS = ["copy", "ids", "collect", "exec", "pid"] as const;
export type JobName = (typeof JOBS)[number];

/** A flag that "copies" turns --exec into one of the first three jobs, with the command's stdout as the input. */
export type Use = "applies" | "idle" | "clashes" | "copies";

const EVERYWHERE = ["applies", "applies", "applies", "applies", "applies"] as const;

// biome-ignore format: the columns line up
const USES: Readonly<Record<OptionName, readonly [Use, Use, Use, Use, Use]>> = {
  //            copy       ids        collect    exec       pid
  pid:         ["clashes", "clashes", "clashes", "clashes", "applies"],
  exec:        ["applies", "applies", "applies", "applies", "clashes"],
  shell:       ["applies", "applies", "applies", "applies", "clashes"],
  collect:     ["clashes", "clashes", "applies", "copies",  "clashes"],
  regex:       ["applies", "applies", "clashes", "copies",  "clashes"],
  detect:      ["applies", "clashes", "clashes", "copies",  "clashes"],
  bytes:       ["applies", "applies", "applies", "copies",  "applies"],
  delim:       ["applies", "applies", "idle",    "copies",  "idle"],
  update:      ["applies", "applies", "idle",    "copies",  "idle"],
  updateTo:    ["applies", "applies", "idle",    "copies",  "idle"],
  updateLeft:  ["applies", "clashes", "idle",    "copies",  "idle"],
  total:       ["applies", "applies", "applies", "copies",  "applies"],
  remember:    ["applies", "applies", "applies", "applies", "idle"],
  initial:     ["applies", "idle",    "idle",    "copies",  "idle"],
  expected:    ["applies", "applies", "applies", "applies", "idle"],
  stallTimeout: ["applies", "applies", "applies", "applies", "idle"],
  null:        ["applies", "applies", "applies", "copies",  "idle"],
  tee:         ["applies", "applies", "applies", "copies",  "idle"],
  output:      ["applies", "applies", "applies", "copies",  "clashes"],
  minSize:     ["applies", "applies", "applies", "copies",  "clashes"],
  stopAt:      ["applies", "clashes", "clashes", "copies",  "clashes"],
  sparse:      ["applies", "applies", "applies", "copies",  "idle"],
  rateLimit:   ["applies", "idle",    "idle",    "copies",  "idle"],
  sync:        ["applies", "idle",    "idle",    "copies",  "idle"],
  zeroCopy:    ["applies", "idle",    "idle",    "copies",  "idle"],
  bufSize:     ["applies", "applies", "applies", "copies",  "idle"],
  wait:        ["applies", "idle",    "idle",    "idle",    "idle"],
  stats:       ["applies", "idle",    "idle",    "idle",    "idle"],
  unit:        ["applies", "applies", "applies", "idle",    "applies"],
  unitScale:   ["applies", "applies", "applies", "idle",    "applies"],
  unitDivisor: ["applies", "applies", "applies", "idle",    "applies"],
  byteUnits:   ["applies", "applies", "applies", "copies",  "applies"],
  history: EVERYWHERE,
  timeout: EVERYWHERE,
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
  jobs: EVERYWHERE,
  setup: EVERYWHERE,
  manpath: EVERYWHERE,
  comppath: EVERYWHERE,
};

export function useOf(option: OptionName, job: JobName): Use {
  return USES[option][JOBS.indexOf(job)] as Use;
}
