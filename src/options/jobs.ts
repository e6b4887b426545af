// What each option does in each of the command's jobs. Warnings and refusals come from here.
import type { OptionName } from "./table.js";

/** "ids" is the collecting job, where the bars come from a pattern with the group `id`. */
const JOBS = ["copy", "ids", "collect", "exec", "pid"] as const;
export type JobName = (typeof JOBS)[number];

/** "copies" means that the flag makes tqdm read the command's stdout, so that the job is "copy", "ids" or "collect". */
export type Use = "applies" | "ignored" | "clashes" | "copies";

const EVERYWHERE = ["applies", "applies", "applies", "applies", "applies"] as const;

// biome-ignore format: the columns line up
const USES: Readonly<Record<OptionName, readonly [Use, Use, Use, Use, Use]>> = {
  //             copy       ids        collect    exec       pid
  pid:          ["clashes", "clashes", "clashes", "clashes", "applies"],
  exec:         ["applies", "applies", "applies", "applies", "clashes"],
  shell:        ["applies", "applies", "applies", "applies", "clashes"],
  collect:      ["clashes", "clashes", "applies", "copies",  "clashes"],
  regex:        ["applies", "applies", "clashes", "copies",  "clashes"],
  detect:       ["applies", "clashes", "clashes", "copies",  "clashes"],
  bytes:        ["applies", "applies", "applies", "copies",  "applies"],
  delim:        ["applies", "applies", "ignored", "copies",  "ignored"],
  update:       ["applies", "applies", "ignored", "copies",  "ignored"],
  updateTo:     ["applies", "applies", "ignored", "copies",  "ignored"],
  updateLeft:   ["applies", "clashes", "ignored", "copies",  "ignored"],
  total:        ["applies", "applies", "applies", "copies",  "applies"],
  remember:     ["applies", "applies", "applies", "applies", "ignored"],
  initial:      ["applies", "ignored", "ignored", "copies",  "ignored"],
  expected:     ["applies", "applies", "applies", "applies", "ignored"],
  stallTimeout: ["applies", "applies", "applies", "applies", "ignored"],
  null:         ["applies", "applies", "applies", "copies",  "ignored"],
  tee:          ["applies", "applies", "applies", "copies",  "ignored"],
  output:       ["applies", "applies", "applies", "copies",  "clashes"],
  minSize:      ["applies", "applies", "applies", "copies",  "clashes"],
  stopAt:       ["applies", "clashes", "clashes", "copies",  "clashes"],
  sparse:       ["applies", "applies", "applies", "copies",  "ignored"],
  rateLimit:    ["applies", "ignored", "ignored", "copies",  "ignored"],
  sync:         ["applies", "ignored", "ignored", "copies",  "ignored"],
  zeroCopy:     ["applies", "ignored", "ignored", "copies",  "ignored"],
  bufSize:      ["applies", "applies", "applies", "copies",  "ignored"],
  wait:         ["applies", "ignored", "ignored", "ignored", "ignored"],
  stats:        ["applies", "ignored", "ignored", "ignored", "ignored"],
  unit:         ["applies", "applies", "applies", "ignored", "applies"],
  unitScale:    ["applies", "applies", "applies", "ignored", "applies"],
  unitDivisor:  ["applies", "applies", "applies", "ignored", "applies"],
  byteUnits:    ["applies", "applies", "applies", "copies",  "applies"],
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
