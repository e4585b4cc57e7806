import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";
import { planRuns } from "../../experiments/sweep/plan.js";
import { type SweepRow, sweepRow } from "../../experiments/sweep/result.js";
import { parseSweep, type SweepRun } from "../../experiments/sweep/schema.js";
import { parseProblem } from "../../problem/schema.js";
import { toSvgFiles } from "../../report/svg.js";
import { sweepCharts } from "../../report/sweep/charts.js";
import { sweepCsv, sweepSummary } from "../../report/sweep/tables.js";
import type { Files, Outcome } from "../command.js";
import { inFile, readJsonFile } from "../json-file.js";
import { withProgress } from "../progress.js";
import { performOnThreads } from "../sweep/pool.js";
import type { Shard } from "../sweep/shard.js";
import { RunStore } from "../sweep/store.js";
import { note } from "../terminal.js";

interface SweepFlags {
  experiment: string;
  workers?: number;
  shard?: Shard;
  out?: string;
}

export async function runSweep(flags: SweepFlags, signal: AbortSignal): Promise<Outcome> {
  const { experiment, shard = { index: 1, count: 1 } } = flags;
  const sweep = await readJsonFile(experiment, parseSweep);
  const problemPath = typeof sweep.problem === "string" ? resolve(dirname(experiment), sweep.problem) : undefined;
  const plan = await inFile(experiment, async () =>
    planRuns(sweep, problemPath ? await readJsonFile(problemPath, parseProblem) : sweep.problem),
  );
  const rows = await perform(
    plan.filter(({ number }) => (number - 1) % shard.count === shard.index - 1),
    flags,
    signal,
  );

  const files = async (): Promise<Files> =>
    shard.count > 1
      ? { [`sweep-${shard.index}-of-${shard.count}.csv`]: sweepCsv(sweep, rows) }
      : { "sweep.csv": sweepCsv(sweep, rows), ...(await toSvgFiles(sweepCharts(sweep, rows))) };
  return {
    json: { format: "mfgcast-sweep-result", version: 1, shard, runs: rows },
    text: sweepSummary(sweep, rows),
    warnings: [...new Set(rows.filter((row) => row.status === "converged" && row.message).map((row) => row.message))],
    files,
    inputs: problemPath ? [experiment, problemPath] : [experiment],
    failure: describeFailures(rows),
  };
}

/** Takes what it can from the store, and computes and stores the rest. */
async function perform(runs: SweepRun[], flags: SweepFlags, signal: AbortSignal): Promise<SweepRow[]> {
  const store = flags.out === undefined ? undefined : new RunStore(flags.out);
  const rows: SweepRow[] = [];
  const pending: SweepRun[] = [];
  for (const run of runs) {
    const stored = store?.load(run);
    if (stored) rows.push(sweepRow(run, stored));
    else pending.push(run);
  }
  if (rows.length > 0) note(`Resuming: ${rows.length} of ${runs.length} runs are already in ${flags.out}.`);

  await withProgress("Runs", runs.length, (advance) => {
    advance(rows.length);
    return performOnThreads(pending, flags.workers ?? availableParallelism(), signal, (run, result) => {
      store?.save(run, result);
      advance(rows.push(sweepRow(run, result)));
    });
  });
  return rows.sort((a, b) => a.run - b.run);
}

function describeFailures(rows: SweepRow[]): string | undefined {
  const failed = rows.filter((row) => row.status !== "converged");
  if (failed.length === 0) return undefined;
  return `${failed.length} of ${rows.length} runs did not converge. Run ${failed[0].run}: ${failed[0].message}`;
}
