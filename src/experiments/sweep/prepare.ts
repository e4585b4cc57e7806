import { parseProblem } from "../../problem/schema.js";
import type { GeneralSpec } from "../../problem/spec.js";
import type { SolveOptions } from "../../solver/types.js";
import { sampleTruth } from "../nodes.js";
import { withPaperNoise } from "../noise.js";
import type { CaseOptions } from "../paper/case.js";
import { type Case, paperCase } from "../paper/case.js";
import { PAPER_TESTS } from "../paper/tests.js";
import { randomStart } from "../starts.js";
import type { SweepRun } from "./schema.js";
import { FACTOR_GROUPS, type Factor, type Values } from "./schema.js";

function pick<Group extends Partial<Record<Factor, unknown>>>(
  values: Values,
  group: Group,
): Pick<Values, keyof Group & Factor> {
  return Object.fromEntries(Object.entries(values).filter(([factor]) => factor in group)) as Values;
}

function chooseCase({ problem, truth, values }: Omit<SweepRun, "number">): Case<GeneralSpec> {
  const { test, kernel, noiseLevel, seed = 1 } = values;
  if (test !== undefined) {
    const formulas = PAPER_TESTS[test];
    return paperCase({ ...formulas, kernel: kernel ?? formulas.kernel }, values as CaseOptions);
  }
  const clean = parseProblem({ ...problem, ...pick(values, FACTOR_GROUPS.problem) });
  return {
    problem: noiseLevel === undefined ? clean : withPaperNoise(clean, noiseLevel, seed),
    truth: truth && sampleTruth(truth, clean),
  };
}

/** The problem, the truth and the solver's options that a run's values stand for. */
export function prepare(run: Omit<SweepRun, "number">): Case<GeneralSpec> & { options: SolveOptions } {
  const { values } = run;
  const { start = "constant", startSeed = 1 } = values;
  const chosen = chooseCase(run);
  const parameters = { ...chosen.problem.parameters, ...pick(values, FACTOR_GROUPS.parameters) };
  const problem = parseProblem({ ...chosen.problem, parameters });
  const options: SolveOptions = pick(values, FACTOR_GROUPS.solver);
  if (start !== "constant") options.start = randomStart(problem, start, startSeed);
  return { problem, truth: chosen.truth, options };
}
