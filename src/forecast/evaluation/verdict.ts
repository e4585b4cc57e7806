import type { Coverage, Forecaster, HorizonScores } from "../types.js";
import type { Baseline } from "./baselines.js";
import { overall } from "./scores.js";

const NAMES: Record<Baseline, string> = {
  smoothing: "tuned exponential smoothing",
  persistence: "persistence",
  historicalMean: "the historical mean",
};
const BASELINES = Object.keys(NAMES) as Baseline[];
/** Errors within this fraction of each other are called level. */
const LEVEL = 0.005;
/** So are errors that differ by no more than rounding, as on a constant series. */
const ROUNDING = 1e-9;

function percent(fraction: number, digits: number): string {
  return `${(100 * fraction).toFixed(digits)}%`;
}

function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

function compare(scores: HorizonScores[], baseline: Baseline): string {
  const errorOf = (name: Forecaster): number => overall(scores, (each) => each[name].wasserstein);
  const [own, other] = [errorOf("model"), errorOf(baseline)];
  const name = NAMES[baseline];
  if (Math.abs(own - other) <= LEVEL * other + ROUNDING) return sentence(`the model is level with ${name}`);
  if (own > other)
    return sentence(`${name} beats the model: its Wasserstein error is ${percent(1 - other / own, 1)} lower`);
  const lost = scores.filter((each) => each.model.wasserstein > (1 + LEVEL) * each[baseline].wasserstein);
  const horizons = `horizon${lost.length > 1 ? "s" : ""} ${lost.map(({ horizon }) => horizon).join(", ")}`;
  const exception = lost.length > 0 ? `, though ${name} wins at ${horizons}` : "";
  return sentence(`the model beats ${name}: its Wasserstein error is ${percent(1 - own / other, 1)} lower${exception}`);
}

function describeCoverage(scores: HorizonScores[], coverage: Coverage): string {
  const held = (of: "mean" | "shares"): string =>
    percent(
      overall(scores, (each) => each.coverage[coverage][of]),
      0,
    );
  return `The ${coverage}% intervals held ${held("mean")} of the means and ${held("shares")} of the shares.`;
}

/** The model against its strongest rival: the one sentence that cannot flatter it. */
export function headlineOn(scores: HorizonScores[]): string {
  const errors = BASELINES.map((baseline) => overall(scores, (each) => each[baseline].wasserstein));
  return compare(scores, BASELINES[errors.indexOf(Math.min(...errors))]);
}

/** Who won and how the intervals did, in plain words. */
export function verdictOn(scores: HorizonScores[]): string[] {
  return [
    ...BASELINES.map((baseline) => compare(scores, baseline)),
    describeCoverage(scores, "80"),
    describeCoverage(scores, "95"),
  ];
}
