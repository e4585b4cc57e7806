import { PAPER_NOISE_LEVEL } from "../../experiments/noise.js";
import { type PaperRun, runPaperTest } from "../../experiments/paper/run.js";
import { PAPER_TEST_NAMES, paperTestName } from "../../experiments/paper/tests.js";
import { paperFiles, paperSummary } from "../../report/paper.js";
import type { Outcome } from "../command.js";
import { type SolverFlags, solverOptions } from "../flags.js";
import { withProgress } from "../progress.js";

interface PaperFlags extends SolverFlags {
  tests?: string[];
  seed?: number;
  noise?: number;
}

export async function runPaper(flags: PaperFlags, signal: AbortSignal): Promise<Outcome> {
  const { seed = 1, noise: noiseLevel = PAPER_NOISE_LEVEL, method = "paper" } = flags;
  const names = flags.tests?.length ? [...new Set(flags.tests.map(paperTestName))] : PAPER_TEST_NAMES;
  const runs: PaperRun[] = [];
  await withProgress("Tests", names.length, async (advance) => {
    for (const name of names) {
      signal.throwIfAborted();
      advance(runs.length, name);
      runs.push(await runPaperTest(name, { seed, noiseLevel }, { ...solverOptions(flags), method, signal }));
    }
  });

  const conditions = `Method: ${method}. Noise level: ${noiseLevel}. Seed: ${seed}.`;
  const failures = runs.filter(({ solution }) => solution.status !== "converged");
  return {
    json: { format: "mfgcast-paper", version: 1, method, noiseLevel, seed, tests: runs },
    text: paperSummary(runs, conditions),
    warnings: runs.flatMap(({ test, solution }) => solution.warnings.map((warning) => `Test ${test}: ${warning}`)),
    files: () => paperFiles(runs, conditions),
    failure: failures.map(({ test, solution }) => `Test ${test}: ${solution.message}`).join("\n") || undefined,
  };
}
