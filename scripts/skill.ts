// Usage: npm run skill [-- FOLDER]. Backtests the real data in FOLDER (../shared/data) and rebuilds results/skill.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { ROOT } from "./build/cli.js";
import { writeResults } from "./results.js";
import { type Case, PANELS, POLLS, SERIES } from "./skill/cases.js";
import { measure, type Result } from "./skill/measure.js";
import { type PeerScores, skillFiles } from "./skill/report.js";

const folder = process.argv[2] ?? join(ROOT, "../shared/data");

async function measureAll(cases: Case[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const each of cases) {
    console.log(each.name);
    results.push(await measure(each, folder));
  }
  return results;
}

const peerText = readFileSync(join(ROOT, "results/skill/peers.csv"), "utf8");
const peers = Papa.parse<PeerScores>(peerText, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const results = {
  polls: await measureAll(POLLS),
  panels: await measureAll(PANELS),
  series: await measureAll(SERIES),
};
writeResults("skill", skillFiles(results, peers));
