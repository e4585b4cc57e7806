import type { GeneralSpec } from "../../problem/spec.js";
import { solve } from "../../solver/solve.js";
import type { GeneralSolution } from "../../solver/types.js";
import { accuracy } from "../accuracy.js";
import type { Case } from "../paper/case.js";
import { prepare } from "./prepare.js";
import { failedRun, type RunResult } from "./result.js";
import type { Measure, SweepRun } from "./schema.js";

function measure(solution: GeneralSolution, { problem, truth }: Case<GeneralSpec>): RunResult {
  const { status, message, warnings, iterations, seconds, J, startJ, optimality } = solution;
  const errors = truth && accuracy(solution, problem, truth);
  const measures: Record<Measure, number | undefined> = {
    iterations,
    seconds,
    J,
    startJ,
    optimality,
    largestCost: Math.max(...solution.relativeCost),
    trustHorizon: solution.trustHorizon.time,
    leastDensity: Math.min(...solution.minimum),
    errorU: errors?.predicted.u,
    errorM: errors?.predicted.m,
    heldErrorU: errors?.held.u,
    heldErrorM: errors?.held.m,
    exploitability: solution.exploitability,
    ergodicConstant: solution.ergodicConstant,
  };
  return {
    status,
    // JSON has no NaN, and a resumed run must read as a fresh one does.
    ...Object.fromEntries(Object.entries(measures).filter(([, value]) => Number.isFinite(value))),
    message: (status === "converged" ? warnings : [message, ...warnings]).join(" "),
    ...(solution.estimates && { estimates: solution.estimates }),
  };
}

/** Never throws: one failed run must not end a sweep. */
export async function performRun(run: SweepRun): Promise<RunResult> {
  try {
    const { options, ...subject } = prepare(run);
    return measure(await solve(subject.problem, options), subject);
  } catch (error) {
    return failedRun(error);
  }
}
