import type { Series } from "../../src/data/series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { poolScores } from "../../src/forecast/evaluation/scores.js";
import type { Terms } from "../../src/forecast/options.js";
import type { Backtest, HorizonScores } from "../../src/forecast/types.js";
import { type Case, readCase, VARIANTS } from "./cases.js";
import { pathSkill } from "./paths.js";

const PATHS = 400;

export interface Result extends Case {
  series: Series;
  scores: HorizonScores[];
  /** For a series, in the order of VARIANTS. For a panel, the scores of each group forecast alone. */
  variants: HorizonScores[][];
  /** For a series, as `pathSkill` gives it. */
  paths?: number[];
}

function converged({ forecasts, warnings, scores }: Backtest): HorizonScores[] {
  if (forecasts.some(({ status }) => status !== "converged")) throw new Error(warnings.join("\n"));
  return scores;
}

async function scoresOf(series: Series, terms?: Partial<Terms>): Promise<HorizonScores[]> {
  return converged(await backtest(series, terms));
}

export async function measure(each: Case, folder: string): Promise<Result> {
  const { series, groups } = await readCase(each, folder);
  const variants: HorizonScores[][] = [];
  for (const terms of each.ablated ? Object.values(VARIANTS) : []) variants.push(await scoresOf(series, terms));
  if (series.polls) return { ...each, series, scores: await scoresOf(series), variants };
  if (!groups) {
    const past = await backtest(series, { paths: PATHS });
    return { ...each, series, scores: converged(past), variants, paths: pathSkill(series, past) };
  }
  const alone: HorizonScores[][] = [];
  for (const group of groups) alone.push(await scoresOf(group.series));
  const scores = poolScores((await backtest(groups)).groups.map(converged));
  return { ...each, series, scores, variants: [poolScores(alone)] };
}
