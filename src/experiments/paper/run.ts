import { solve } from "../../solver/solve.js";
import type { Fields, Solution, SolveOptions } from "../../solver/types.js";
import { type Accuracy, accuracy } from "../accuracy.js";
import { type CaseOptions, paperCase } from "./case.js";
import { PAPER_TESTS, type PaperTestName } from "./tests.js";

export interface PaperRun {
  test: PaperTestName;
  title: string;
  solution: Solution;
  /** Ideal cases only. */
  truth?: Fields;
  errors?: Accuracy;
}

export async function runPaperTest(
  test: PaperTestName,
  caseOptions: CaseOptions = {},
  options: SolveOptions = {},
): Promise<PaperRun> {
  const { problem, truth } = paperCase(PAPER_TESTS[test], caseOptions);
  const solution = await solve(problem, options);
  return { test, title: PAPER_TESTS[test].title, solution, truth, errors: truth && accuracy(solution, problem, truth) };
}
