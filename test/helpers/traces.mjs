// Progress traces, and the replay that scores an estimator on them. A trace is { family, total, points: [[seconds, n]] }.
import { readFileSync } from "node:fs";

/** Each family makes, from a source of randomness, the relative cost of the step at a fraction `x` of the job. */
const FAMILIES = {
  steady: () => () => 1,
  "heavy-tailed":
    ({ normal }) =>
    () =>
      Math.exp(1.4 * normal()),
  bursty: ({ between }) => {
    const [chance, pause] = [between(0.03, 0.15), between(20, 80)];
    return () => (between(0, 1) < chance ? pause * between(0.5, 1.5) : 1);
  },
  batches: ({ between }) => {
    const size = Math.round(between(8, 30));
    return (_, step) => (step % size === 0 ? 100 : 1);
  },
  stalls:
    ({ between }) =>
    () =>
      between(0, 1) < 0.008 ? between(10, 50) : 1,
  slowing: ({ between }) => {
    const [growth, power] = [between(2, 30), between(0.6, 1.6)];
    return (x) => 1 + growth * x ** power;
  },
  exponential: ({ between }) => {
    const growth = between(1.5, 4);
    return (x) => Math.exp(growth * x);
  },
  speeding: ({ between }) => {
    const [fall, power] = [between(0.5, 0.97), between(0.7, 1.5)];
    return (x) => 1 - fall + fall * (1 - x) ** power;
  },
  "two-phase": ({ between }) => {
    const [change, factor] = [between(0.1, 0.6), between(3, 30) ** (between(0, 1) < 0.7 ? 1 : -0.5)];
    return (x) => (x < change ? 1 : factor);
  },
  resumed: ({ between }) => {
    const [skipped, cost] = [between(0.3, 0.95), 10 ** between(-4, -1.5)];
    return (x) => (x < skipped ? cost : 1);
  },
  "slow-start": ({ between }) => {
    const wait = between(15, 120);
    return (_, step) => (step === 0 ? wait : 1);
  },
  wandering: ({ between, normal }) => {
    const memory = between(0.9, 0.995);
    let level = 0;
    return () => {
      level = memory * level + 0.6 * Math.sqrt(1 - memory ** 2) * normal();
      return Math.exp(level);
    };
  },
  "many phases": ({ between, normal }) => {
    let level = 1;
    return () => {
      if (between(0, 1) < 0.02) level = Math.exp(0.7 * normal());
      return level;
    };
  },
};

export function simulatedTraces(eachFamily, seed = 1) {
  let state = seed;
  const between = (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(between(0, 1))) * Math.cos(between(0, 2 * Math.PI));
  return Object.entries(FAMILIES).flatMap(([family, make]) =>
    Array.from({ length: eachFamily }, () => {
      const [cost, total, noise] = [make({ between, normal }), Math.round(between(150, 700)), between(0.05, 0.45)];
      const costs = Array.from({ length: total }, (_, step) => cost(step / total, step) * Math.exp(noise * normal()));
      const scale = Math.exp(between(3, 7.5)) / costs.reduce((a, b) => a + b);
      const points = [[0, 0]];
      for (const [step, seconds] of costs.entries()) points.push([points[step][0] + seconds * scale, step + 1]);
      return { family, total, points };
    }),
  );
}

export function readTraces(path) {
  return readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** `[time, estimate]` at even moments from 5% to 95% of the run. */
export function replay(Tqdm, eta, { total, points }, moments = 91, options = {}) {
  let [now, next] = [0, 1];
  const bar = new Tqdm({ total, eta, display: "none", clock: () => now, ...options });
  return Array.from({ length: moments }, (_, moment) => {
    const time = points.at(-1)[0] * (0.05 + (0.9 * moment) / (moments - 1));
    for (; points[next][0] <= time; next++) {
      now = points[next][0];
      bar.updateTo(points[next][1]);
    }
    now = time;
    return [time, bar.snapshot().remaining];
  });
}

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The mean miss as a share of the run's length, at most 1 each; no estimate counts as 1. */
export function error(Tqdm, eta, traces, options) {
  return mean(
    traces.map((trace) => {
      const length = trace.points.at(-1)[0];
      return mean(
        replay(Tqdm, eta, trace, 91, options).map(([time, left]) =>
          left === null ? 1 : Math.min(1, Math.abs(time + left - length) / length),
        ),
      );
    }),
  );
}

/** How far the predicted finishing time moves between two of 500 frames, as a share of the run's length. */
export function jitter(Tqdm, eta, traces) {
  return mean(
    traces.map((trace) => {
      const finishes = replay(Tqdm, eta, trace, 500).flatMap(([time, left]) => (left === null ? [] : time + left));
      return (
        mean(finishes.slice(1).map((finish, before) => Math.abs(finish - finishes[before]))) / trace.points.at(-1)[0]
      );
    }),
  );
}
