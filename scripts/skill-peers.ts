// Usage: npx tsx scripts/skill-peers.ts [FOLDER]. Scores ARIMA and ETS, from R's forecast package, on the single series,
// and rewrites results/skill/peers.csv. It takes long, so `npm run skill` reads that file instead.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Series } from "../src/data/series.js";
import { createRuler } from "../src/forecast/evaluation/distances.js";
import { average } from "../src/forecast/evaluation/scores.js";
import { levelsOf } from "../src/forecast/levels.js";
import { DEFAULT_HORIZON } from "../src/forecast/limits.js";
import { recordsToCsv } from "../src/report/csv.js";
import { ROOT } from "./build/cli.js";
import { writeResults } from "./results.js";
import { readCase, SERIES } from "./skill/cases.js";

const FREQUENCIES: Record<string, number> = { hour: 24, day: 7, month: 12, quarter: 4 };

/** Each peer's mean Wasserstein error, over the origins and outcomes that a backtest has. */
function peerErrors({ axes, period, observations }: Series): { count: number; arima: number; ets: number } {
  const origins = observations.length - 1 - Math.floor(observations.length / 2);
  const settings = [FREQUENCIES[period] ?? 1, DEFAULT_HORIZON, origins].map(String);
  const input = observations.map(({ step, shares }) => `${step},${shares.join()}\n`).join("");
  const output = execFileSync("Rscript", [join(ROOT, "scripts/skill/peers.R"), ...settings], {
    input,
    encoding: "utf8",
  });
  const ruler = createRuler(levelsOf(axes));
  const outcomes = new Map(observations.map(({ step, shares }) => [step, Float64Array.from(shares)]));
  const errors: Record<string, number[]> = { arima: [], ets: [] };
  for (const line of output.trim().split("\n")) {
    const [peer, origin, ahead, ...shares] = line.split(",");
    const outcome = outcomes.get(observations[Number(origin)].step + Number(ahead));
    if (outcome) errors[peer].push(ruler.wasserstein(Float64Array.from(shares, Number), outcome));
  }
  const mean = (values: number[]): number => Number(average(values).toPrecision(5));
  return { count: errors.arima.length, arima: mean(errors.arima), ets: mean(errors.ets) };
}

const folder = process.argv[2] ?? join(ROOT, "../shared/data");
const rows = [];
for (const each of SERIES) {
  rows.push({ series: each.name, ...peerErrors((await readCase(each, folder)).series) });
  console.log(JSON.stringify(rows.at(-1)));
}
writeResults("skill", { "peers.csv": recordsToCsv(rows) });
