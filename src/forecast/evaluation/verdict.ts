import type { Coverage, HorizonScores } from "../types.js";
import { type Contender, errorsIn, overall } from "./scores.js";

type Rival = Exclude<Contender, "model">;

const NAMES: Record<Rival, string> = {
  defaultModel: "the default model",
  smoothing: "tuned exponential smoothing",
  persistence: "persistence",
  historicalMean: "the historical mean",
};
/** Errors within this fraction of each other are called level. */
const LEVEL = 0.005;
/** So are errors that differ by no more than rounding, as on a constant series. */
const ROUNDING = 1e-12;

function percent(fraction: number, digits: number): string {
  return `${(100 * fraction).toFixed(digits)}%`;
}

function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

function rivalsIn([scores]: HorizonScores[]): Rival[] {
  return (Object.keys(NAMES) as Rival[]).filter((rival) => rival in scores);
}

function compare(scores: HorizonScores[], rival: Rival): string {
  const errorOf = (name: Contender): number => overall(scores, (each) => errorsIn(each, name).rankedProbability);
  const [own, other] = [errorOf("model"), errorOf(rival)];
  const [name, subject] = [NAMES[rival], scores[0].defaultModel ? "the game" : "the model"];
  if (Math.abs(own - other) <= LEVEL * other + ROUNDING) return sentence(`${subject} is level with ${name}`);
  if (own > other) return sentence(`${name} beats ${subject}: its error is ${percent(1 - other / own, 1)} lower`);
  const lost = scores.filter(
    (each) => each.model.rankedProbability > (1 + LEVEL) * errorsIn(each, rival).rankedProbability,
  );
  const horizons = `horizon${lost.length > 1 ? "s" : ""} ${lost.map(({ horizon }) => horizon).join(", ")}`;
  const exception = lost.length > 0 ? `, though ${name} wins at ${horizons}` : "";
  return sentence(`${subject} beats ${name}: its error is ${percent(1 - own / other, 1)} lower${exception}`);
}

function describeCoverage(scores: HorizonScores[], coverage: Coverage): string {
  const held = (of: "mean" | "shares"): string =>
    percent(
      overall(scores, (each) => each.coverage[coverage][of]),
      0,
    );
  return `The ${coverage}% intervals held ${held("mean")} of the means and ${held("shares")} of the shares.`;
}

/** Who won by the ranked probability score, which no hedging can improve, and how the intervals did, in plain words. */
export function verdictOn(scores: HorizonScores[]): string[] {
  return [
    ...rivalsIn(scores).map((rival) => compare(scores, rival)),
    describeCoverage(scores, "80"),
    describeCoverage(scores, "95"),
  ];
}
