import { join } from "node:path";
import { DEAD_PID } from "./frames.js";
import { folder, recordsIn, shell, start, until } from "./shell.js";

export function entryOf(facts = {}, snapshot = {}) {
  return {
    snapshot: {
      ...{ id: "a", desc: "job", n: 0, total: null, initial: 0, unit: "it", unitScale: false, unitDivisor: 1000 },
      ...{ elapsed: 0, rate: null, remaining: null, status: "done", postfix: "" },
      ...snapshot,
    },
    ...{ startedAt: 1e12, writtenAt: 1e12, exit: 0, reason: "", pid: DEAD_PID, host: "elsewhere", startTime: "1" },
    ...{ folder: "/srv", name: null, usualSeconds: null, frames: [] },
    ...facts,
  };
}

/** A user with a home of their own, and so with an empty list of jobs. */
export function user(moreEnv = {}) {
  const cwd = folder();
  const options = { cwd, env: { HOME: cwd, XDG_STATE_HOME: "", ...moreEnv } };
  const jobs = async (name = "") => recordsIn((await shell(`tqdm --jobs ${name} --display json`, options)).out);
  return {
    cwd,
    jobsFolder: join(cwd, ".local/state/tqdm/jobs"),
    shell: (script) => shell(script, options),
    start: (script) => start(script, options),
    jobs,
    listed: (name) => until(async () => (await jobs(name))[0]),
  };
}
