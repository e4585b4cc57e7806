// Usage: npm run skill [-- FOLDER]. Backtests the real data in FOLDER (../shared/data) and rebuilds results/skill.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { writeFiles } from "../src/cli/out-folder.js";
import type { Series } from "../src/data/series.js";
import { backtest } from "../src/forecast/backtest.js";
import { poolScores } from "../src/forecast/evaluation/scores.js";
import type { Terms } from "../src/forecast/options.js";
import type { Backtest, HorizonScores } from "../src/forecast/types.js";
import { ROOT } from "./build/cli.js";
import { type Case, PANELS, POLLS, readCase, SERIES, VARIANTS } from "./skill/cases.js";
import { type PeerScores, type Result, skillFiles } from "./skill/report.js";

const folder = process.argv[2] ?? join(ROOT, "../shared/data");

function converged({ forecasts, warnings, scores }: Backtest): HorizonScores[] {
  if (forecasts.some(({ status }) => status !== "converged")) throw new Error(warnings.join("\n"));
  return scores;
}

async function scoresOf(series: Series, terms?: Partial<Terms>): Promise<HorizonScores[]> {
  return converged(await backtest(series, terms));
}

/** A panel's variant is each group forecast alone. */
async function measure(each: Case, variantTerms: Partial<Terms>[] = []): Promise<Result> {
  const { series, groups } = await readCase(each, folder);
  const variants: HorizonScores[][] = [];
  for (const terms of variantTerms) variants.push(await scoresOf(series, terms));
  if (!groups) return { ...each, series, scores: await scoresOf(series), variants };
  const alone: HorizonScores[][] = [];
  for (const group of groups) alone.push(await scoresOf(group.series));
  const scores = poolScores((await backtest(groups)).groups.map(converged));
  return { ...each, series, scores, variants: [poolScores(alone)] };
}

async function measureAll(cases: Case[], variantTerms?: Partial<Terms>[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const each of cases) {
    console.log(each.name);
    results.push(await measure(each, variantTerms));
  }
  return results;
}

const peerText = readFileSync(join(ROOT, "results/skill/peers.csv"), "utf8");
const peers = Papa.parse<PeerScores>(peerText, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const results = {
  polls: await measureAll(POLLS),
  panels: await measureAll(PANELS),
  series: await measureAll(SERIES, Object.values(VARIANTS)),
};
writeFiles(join(ROOT, "results/skill"), skillFiles(results, peers));
