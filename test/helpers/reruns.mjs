// Scores `remember` on jobs that were each recorded three times: `busy`, `earlier` and `today`.
import { error } from "./traces.mjs";

/** The start of a run, as if it had died there with status 0. */
function cutShort({ points }, share) {
  const kept = points.filter(([, n], index) => index < 2 || n <= points.at(-1)[1] * share);
  return { total: kept.at(-1)[1], points: kept };
}

/** A run of one job, with the size and length of another. */
function disguised({ total, points }, as) {
  const slower = as.points.at(-1)[0] / points.at(-1)[0];
  return { total: as.total, points: points.map(([time, n]) => [time * slower, (n * as.total) / total]) };
}

/** For each situation, a job's remembered runs, the run that is scored, and the options. */
export const SITUATIONS = {
  "first run": (job) => [[], job.today],
  remembered: (job) => [[job.earlier], job.today],
  "remembered, with no total": (job) => [[job.earlier], job.today, { total: null }],
  "only a busy run remembered": (job) => [[job.busy], job.today],
  "the last of two was busy": (job) => [[job.earlier, job.busy], job.today],
  "the last of two died early, with no total": (job) => [
    [job.earlier, cutShort(job.earlier, 0.3)],
    job.today,
    { total: null },
  ],
  "today the machine is busy": (job) => [[job.earlier], job.busy],
  "another job's shape remembered": (job, other) => [[disguised(other.earlier, job.earlier)], job.today],
};

let names = 0;

/** The mean error over the jobs, as a share of ema's. XDG_STATE_HOME must name a scratch folder. */
export function errorBesideEma(Tqdm, jobs, situation) {
  let own = 0;
  let ema = 0;
  for (const [index, job] of jobs.entries()) {
    const [history, today, options] = SITUATIONS[situation](job, jobs.at(index - 1));
    const remember = `job-${names++}`;
    for (const { total, points } of history) {
      let now = 0;
      const bar = new Tqdm({ total, remember, display: "none", clock: () => now, ...options });
      for (const [time, n] of points) {
        now = time;
        bar.updateTo(n);
      }
      bar.close();
    }
    own += error(Tqdm, "auto", [today], { remember, ...options });
    ema += error(Tqdm, "ema", [today]);
  }
  return own / ema;
}
