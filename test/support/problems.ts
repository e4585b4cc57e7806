import { readFileSync } from "node:fs";
import fc from "fast-check";
import { seededRandom } from "../../src/common/random.js";
import { createGrid } from "../../src/problem/grid.js";
import { nest, sample, spaceTimeCoordinates } from "../../src/problem/sample.js";
import type { ProblemSpec } from "../../src/problem/spec.js";
import type { Fields } from "../../src/solver/types.js";
import { lacksShared, sharedPath } from "./shared.js";

export const hasReference = !lacksShared("problems");

export function reference(name: string) {
  return JSON.parse(readFileSync(sharedPath(`problems/${name}.json`), "utf8"));
}

/** A mild coupled problem that every solver setting can finish. */
export const SMALL: ProblemSpec = {
  horizon: 0.5,
  grid: { space: [9], time: 5 },
  diffusion: 0.3,
  kernel: "x * y",
  u0: "0.2 * cos(pi * x)",
  m0: "0.5 + 0.2 * sin(pi * x / 2)",
  method: "paper",
};

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/** Problems of one to three dimensions in which every coefficient is random at every node. */
export const randomProblems: fc.Arbitrary<ProblemSpec> = fc
  .record({
    space: fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 1, maxLength: 3 }),
    time: fc.integer({ min: 2, max: 6 }),
    method: fc.constantFrom("paper" as const, "robust" as const),
    sobolevOrder: fc.integer({ min: 0, max: 3 }),
    noisy: fc.boolean(),
    classical: fc.nat(3).map((draw) => draw === 0),
    surveyed: fc.nat(3).map((draw) => draw === 0),
    ownUnits: fc.boolean(),
    seed: fc.nat(),
  })
  .map(({ space, time, method, sobolevOrder, noisy, classical, surveyed, ownUnits, seed }) => {
    const { uniform } = seededRandom(seed);
    const between = (low: number, high: number) => low + (high - low) * uniform();
    const values = (shape: number[], low: number, high: number) =>
      nest(
        Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => between(low, high)),
        shape,
      );
    return {
      domain: space.map((): [number, number] => [between(-2, -0.5), between(0.5, 2)]),
      horizon: between(0.2, 1),
      grid: { space, time },
      diffusion: between(0.1, 1.5),
      r: values([time, ...space], -2, -0.2),
      f: values([time, ...space], -1, 1),
      source: values([time, ...space], -1, 1),
      uPrior: values([time, ...space], -1, 1),
      kernel: values([...space, ...space], -1, 1),
      [classical ? "terminal" : "u0"]: values(space, -1, 1),
      m0: values(space, 0.1, 1),
      noise: { u0: noisy ? 0.05 : 0, m0: noisy ? 0.02 : 0 },
      observations: surveyed ? [0, 0.07, 0.2].map((t) => ({ t, counts: values(space, 0, 50) })) : undefined,
      method,
      parameters: {
        lambda: between(0.5, 2),
        alpha: ownUnits ? 1e-3 : undefined,
        sobolevOrder,
        theta: between(0.5, 1),
        firstTheta: between(0.5, 1),
      },
    };
  });

export function fieldsFrom(problem: ProblemSpec, u: string, m: string): Fields {
  const grid = createGrid(problem);
  const field = (formula: string) =>
    nest(sample("truth", formula, spaceTimeCoordinates(grid)), [problem.grid.time, ...grid.shape]) as Fields["u"];
  return { u: field(u), m: field(m) };
}
