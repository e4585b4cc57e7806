import { InputError, quote } from "../../common/errors.js";
import { weightedDot } from "../../numerics/vectors.js";
import { compileFormula } from "../../problem/formula.js";
import { createGrid } from "../../problem/grid.js";
import { sample } from "../../problem/sample.js";
import type { ProblemSpec } from "../../problem/spec.js";
import { marchDensity } from "./density.js";
import type { TestFormulas } from "./tests.js";

/** Fourth-order differences at this step leave about 1e-9 of error, from rounding. */
const STEP = 1e-3;
const FLAT_AT_WALL = 1e-6;

/** g′ and g″ at a point. */
function derivatives(g: (s: number) => number, s: number): [first: number, second: number] {
  const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((offset) => g(s + offset * STEP));
  return [(a - 8 * b + 8 * d - e) / (12 * STEP), (-a + 16 * b - 30 * c + 16 * d - e) / (12 * STEP ** 2)];
}

/**
 * The paper's recipe for a system with a known solution, as `[t][x]` on the problem's grid: choose u, march m from
 * the second equation, and let f = −(u_t + u_xx + u_x²/2 + ∫ K m dy) / m balance the first.
 */
export function idealSolution(test: TestFormulas, problem: ProblemSpec): Record<"u" | "m" | "f", number[][]> {
  const {
    axes: [nodes],
    times,
  } = createGrid(problem);
  const formula = compileFormula(test.u, { x: 0, t: 1 });
  const u = (x: number, t: number): number => formula([x, t]);
  const m0 = (positions: number[]): Float64Array => sample("m0", test.m0, [{ names: ["x"], positions }]);
  const fine = marchDensity({ u, m0, horizon: problem.horizon, space: nodes.length, time: times.length });
  const kernelRows = nodes.map((x) =>
    sample("kernel", test.kernel, [
      { names: ["x"], positions: [x] },
      { names: ["y"], positions: fine.x },
    ]),
  );

  const m = fine.levels.map((level) => nodes.map((_, i) => level[i * fine.refinement]));
  const f = times.map((t, j) =>
    nodes.map((x, i) => {
      const [ut] = derivatives((s) => u(x, s), t);
      const [ux, uxx] = derivatives((s) => u(s, t), x);
      const refuse = (reason: string): never => {
        throw new InputError(`An ideal case needs ${reason} at x = ${x}, t = ${t}.`);
      };
      if (!Number.isFinite(ut + ux + uxx)) refuse(`a smooth u, but ${quote(test.u)} has no derivative`);
      if (Math.abs(x) === 1 && Math.abs(ux) > FLAT_AT_WALL * (1 + Math.abs(uxx)))
        refuse(`u_x = 0 at the walls, but it is ${ux.toPrecision(3)}`);
      if (!(m[j][i] > 0)) refuse(`m above 0, but it is ${m[j][i]}`);
      return -(ut + uxx + ux ** 2 / 2 + weightedDot(fine.widths, kernelRows[i], fine.levels[j])) / m[j][i];
    }),
  );
  return { u: times.map((t) => nodes.map((x) => u(x, t))), m, f };
}
