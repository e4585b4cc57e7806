import type { Observation } from "../../data/series.js";
import { smallest } from "../../numerics/vectors.js";
import type { Forecaster } from "../types.js";
import type { Ruler } from "./distances.js";

export type Baseline = Exclude<Forecaster, "model">;

/** The weights that smoothing may give to the newest period. 0 is the historical mean and 1 is persistence. */
const GAINS = [0, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

/** The simple forecasts to beat. Each is the same for all periods ahead, and rests on the observations so far. */
export class Baselines {
  private count = 0;
  /** The smoothed shares under each gain, at the origins that are still within the horizon. */
  private recent: { step: number; smoothed: Float64Array[] }[] = [];
  private readonly losses = new Float64Array(GAINS.length);

  constructor(
    private readonly ruler: Ruler,
    private readonly horizon: number,
  ) {}

  observe({ step, shares }: Observation): void {
    const seen = Float64Array.from(shares);
    const before = this.recent.at(-1)?.smoothed;
    this.recent = this.recent.filter((origin) => step - origin.step <= this.horizon);
    for (const { smoothed } of this.recent) {
      for (const [index, forecast] of smoothed.entries()) this.losses[index] += this.ruler.wasserstein(forecast, seen);
    }
    this.count++;
    // A running mean at first, so that a small gain is not stuck with the first observation.
    const smoothed = GAINS.map((gain) => Math.max(gain, 1 / this.count)).map(
      (gain, index) => before?.[index].map((share, level) => share + gain * (seen[level] - share)) ?? seen,
    );
    this.recent.push({ step, smoothed });
  }

  /** Smoothing takes the gain with the least Wasserstein error so far, over all leads up to the horizon. */
  forecasts(): Record<Baseline, Float64Array> {
    const { smoothed } = this.recent[this.recent.length - 1];
    return {
      persistence: smoothed[GAINS.length - 1],
      historicalMean: smoothed[0],
      smoothing: smoothed[this.losses.indexOf(smallest(this.losses))],
    };
  }
}
