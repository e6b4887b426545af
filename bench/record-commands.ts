// Records what tqdm sees of the tuning jobs, as test data: npx tsx bench/record-commands.ts > test/data/commands.jsonl
import { spawn } from "node:child_process";
import { once } from "node:events";
import { sightingsOf } from "../src/evidence/input/input-watch.js";
import { JobInput } from "../src/evidence/input/job-input.js";
import { markOf } from "../src/history/trace.js";
import { ProcessTree } from "../src/run/tree.js";
import { TreeWatch } from "../src/run/tree-watch.js";
import { runningClock } from "../src/system/clock.js";

const round = (value) => Number(value.toPrecision(6));

/** Each row is a mark, then the idle time, and then the input's n, size, finished readers and open end. */
async function record(command, cwd) {
  const clock = runningClock();
  const child = spawn("sh", ["-c", `exec ${command}`], { cwd, stdio: "ignore" });
  const input = new JobInput();
  const rows = [];
  let looking = Promise.resolve();
  const onSample = (sample) => {
    looking = looking.then(async () => {
      const { n, size, finished, isOpenEnded } = await input.sample(sightingsOf(sample.members));
      rows.push(
        [...markOf(sample.time, sample.usage, 0), sample.idleSeconds, n, size, finished, +isOpenEnded].map(round),
      );
    });
  };
  const watch = new TreeWatch(new ProcessTree([child.pid]), clock, () => 0, onSample);
  await once(child, "exit");
  watch.close();
  return { seconds: round(clock()), rows };
}

async function main() {
  const { TUNING } = await import("./command-jobs.mjs");
  const { playScenes } = await import("./command-scenes.mjs");
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TUNING);
  for (const name of names) console.log(JSON.stringify({ name, runs: await playScenes(TUNING[name], record) }));
}

main();
