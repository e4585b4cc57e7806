import { loadBackend } from "../../backend/backend.js";
import type { GeneralSpec } from "../../problem/spec.js";
import { solutionSummary } from "../../report/solution/summary.js";
import { formatNumber } from "../../report/text.js";
import { solve } from "../../solver/solve.js";
import type { Outcome } from "../command.js";
import { type SolverFlags, solverOptions } from "../flags.js";
import { expectLongSteps } from "../interruption.js";
import { inFile } from "../json-file.js";
import { overrideSettings, readProblemFile } from "../problem-file.js";
import { withProgress } from "../progress.js";

/** A step factorises a block of nodes² entries for each time. On smaller grids it takes a small part of a second. */
function hasLongSteps({ grid: { space, time = 1 } }: GeneralSpec): boolean {
  const nodes = space.reduce((product, size) => product * size);
  return nodes * time > 3000 || nodes ** 3 * time > 1e7;
}

export async function runSolve(flags: SolverFlags & { problem: string }, signal: AbortSignal): Promise<Outcome> {
  const file = await readProblemFile(flags.problem);
  const settings = await inFile(flags.problem, async () => overrideSettings(file, solverOptions(flags)));
  if (hasLongSteps(file.problem)) await expectLongSteps();
  // Loaded here, so that a missing backend is not blamed on the file.
  if (settings.backend) await loadBackend(settings.backend);
  const solution = await withProgress("Iteration", undefined, (advance) =>
    inFile(flags.problem, () =>
      solve(file.problem, {
        ...settings,
        signal,
        onProgress: ({ iteration, J }) => advance(iteration, `J = ${formatNumber(J, 6)}`),
      }),
    ),
  );
  return {
    json: solution,
    text: solutionSummary(solution),
    warnings: solution.warnings,
    files: async () => (await import("../../report/solution/files.js")).solutionFiles(solution),
    inputs: [flags.problem],
    failure: solution.status === "converged" ? undefined : solution.message,
  };
}
