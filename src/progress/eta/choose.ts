import { SmoothedRate } from "../smoothed-rate.js";
import { AutoEstimator } from "./auto.js";
import type { Estimator, EtaName } from "./estimator.js";
import { RegressionEstimator } from "./regression.js";

export function createEstimator(name: EtaName, smoothing: number): Estimator {
  if (name === "auto") return new AutoEstimator();
  if (name === "regression") return new RegressionEstimator();
  return name === "ema" ? emaEstimator(smoothing) : averageEstimator;
}

/** The whole run's mean rate will hold. */
export const averageEstimator: Estimator = {
  observe() {},
  remaining: ({ time, done, left }) => (done > 0 && time > 0 ? (left * time) / done : null),
};

/** Python tqdm's: the smoothed rate will hold. */
function emaEstimator(smoothing: number): Estimator {
  const rate = new SmoothedRate(smoothing);
  return {
    observe: (time, done) => rate.observe(time, done),
    remaining({ time, done, left }) {
      const current = rate.settled(time, done);
      return current && current > 0 ? left / current : null;
    },
  };
}
