// Usage: npm run skill [-- FOLDER]. Backtests the real series in FOLDER (../shared/data) and rebuilds results/skill.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../src/cli/out-folder.js";
import { readSeries } from "../src/data/read-series.js";
import { backtest } from "../src/forecast/backtest.js";
import { ROOT } from "./build/cli.js";
import { CASES, type Result, VARIANTS } from "./skill/cases.js";
import { skillFiles } from "./skill/report.js";

const folder = process.argv[2] ?? join(ROOT, "../shared/data");
const missing = CASES.find(({ file }) => !existsSync(join(folder, file)));
if (missing)
  throw new Error(`${missing.file} is not in ${folder}. results/skill/README.md says where the data come from.`);

const results: Result[] = [];
for (const { name, file, options, headline = false } of CASES) {
  const { series } = await readSeries(readFileSync(join(folder, file)), options);
  const runs = [];
  for (const terms of [{}, ...Object.values(VARIANTS)]) {
    const run = await backtest(series, terms);
    if (run.forecasts.some(({ status }) => status !== "converged")) throw new Error(`${name}: ${run.warnings}`);
    runs.push(run);
  }
  const [usual, ...variants] = runs;
  results.push({ name, headline, series, usual, variants });
  console.log(`${name}: ${usual.verdict[0]}`);
}
writeFiles(join(ROOT, "results/skill"), skillFiles(results));
