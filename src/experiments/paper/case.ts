import { parseProblem } from "../../problem/schema.js";
import type { ProblemSpec } from "../../problem/spec.js";
import type { Fields } from "../../solver/types.js";
import { PAPER_NOISE_LEVEL, withPaperNoise } from "../noise.js";
import { idealSolution } from "./ideal.js";
import type { TestFormulas } from "./tests.js";

/** A problem and, where it is known, its true solution on the same grid. */
export interface Case<Spec = ProblemSpec> {
  problem: Spec;
  truth?: Fields;
}

export interface CaseOptions {
  horizon?: number;
  /** By default the paper's: a step of 0.1 in space and time. */
  grid?: ProblemSpec["grid"];
  /** By default the paper's 0.03. */
  noiseLevel?: number;
  seed?: number;
}

const PAPER_STEP = 0.1;

/** The test without noise, less u0 and f, which depend on whether the case is ideal. */
function testOutline(test: TestFormulas, options: CaseOptions): ProblemSpec {
  const { horizon = test.horizon } = options;
  const { grid = { space: [21], time: Math.max(2, Math.round(horizon / PAPER_STEP)) + 1 } } = options;
  return parseProblem({
    description: test.title,
    domain: [[-1, 1]],
    horizon,
    grid,
    diffusion: 1,
    r: -1,
    kernel: test.kernel,
    u0: 0,
    m0: test.m0,
  });
}

/** One of the paper's tests, or any formulas of the same form, with noisy initial data. */
export function paperCase(test: TestFormulas, options: CaseOptions = {}): Case {
  const { noiseLevel = PAPER_NOISE_LEVEL, seed = 1 } = options;
  const outline = testOutline(test, options);
  if (!test.ideal) return { problem: withPaperNoise({ ...outline, u0: test.u }, noiseLevel, seed) };
  const { f, ...truth } = idealSolution(test, outline);
  return { problem: withPaperNoise({ ...outline, f, u0: truth.u[0] }, noiseLevel, seed), truth };
}
