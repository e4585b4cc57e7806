import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { loadBackend } from "../../src/backend/backend.js";
import { seededRandom } from "../../src/common/random.js";
import { gradcheck } from "../../src/experiments/gradcheck.js";
import { AnalyticGradient } from "../../src/functional/analytic/gradient.js";
import { Penalty } from "../../src/functional/analytic/penalty.js";
import { Autodiff } from "../../src/functional/autodiff.js";
import { CompiledFunctional } from "../../src/functional/compiled.js";
import { createObjective } from "../../src/functional/objective.js";
import { startingFields } from "../../src/functional/start.js";
import { addScaled, difference, dot, relativeDistance, scale, split } from "../../src/numerics/vectors.js";
import { multiplier } from "../../src/solver/metric/hessian.js";
import { FLOAT32_BACKENDS } from "../support/backends.js";
import { hasReference, randomProblems, reference, SMALL } from "../support/problems.js";

const { normal } = seededRandom(5);

function randomPoint(problem: any) {
  const objective = createObjective(problem);
  const fields = startingFields(objective).map((value) => value + 0.3 * normal());
  const functional = new CompiledFunctional(objective);
  return { objective, functional, point: functional.at(fields), direction: fields.map(normal) };
}

describe("over random grids and coefficients", () => {
  test.each([["float64", 1e-11] as const, ...FLOAT32_BACKENDS.map((name) => [name, 1e-4] as const)])(
    "J and its gradient on %s match the analytic ones to %d",
    async (name, tolerance) => {
      const backend = await loadBackend(name);
      await fc.assert(
        fc.asyncProperty(randomProblems, async (problem) => {
          const { objective, point } = randomPoint(problem);
          const autodiff = await Autodiff.create(objective, backend);
          expect(Math.abs((await autodiff.value(point.fields)) / point.J - 1)).toBeLessThan(tolerance);
          const analytic = new AnalyticGradient(objective).at(point.fields);
          expect(relativeDistance(await autodiff.gradient(point.fields), analytic)).toBeLessThan(tolerance);
          expect(relativeDistance(point.gradient(), analytic)).toBeLessThan(1e-11);
          autodiff.dispose();
        }),
        { seed: 1, numRuns: 30 },
      );
    },
  );

  test("the Hessian is the gradient's derivative", () => {
    fc.assert(
      // That of the surveys is Gauss-Newton's.
      fc.property(
        randomProblems.filter(({ observations }) => !observations),
        (problem) => {
          const { functional, point, direction } = randomPoint({ ...problem, crowding: "t * x1 * sin(3 * m) - m^2" });
          const at = (length: number) => functional.at(addScaled(point.fields.slice(), length, direction));
          const product = multiplier({ point, multipliers: point.residuals })(direction).slice();
          const measured = scale(difference(at(1e-5).gradient(), at(-1e-5).gradient()), 1 / 4e-5);
          expect(relativeDistance(product, measured)).toBeLessThan(1e-7);
        },
      ),
      { seed: 2, numRuns: 40 },
    );
  });

  test("L2 conserves mass: its integral is the rate of change of the mass", () => {
    fc.assert(
      fc.property(randomProblems, (problem) => {
        const { objective, point } = randomPoint(problem);
        const { cells, times, timeStep } = objective.problem.grid;
        const masses = split(split(point.fields, 2)[1], times.length).map((m) => dot(cells, m));
        for (const [step, L2] of split(split(point.residuals, 2)[1], times.length).slice(1).entries()) {
          expect(dot(cells, L2)).toBeCloseTo((masses[step + 1] - masses[step]) / timeStep, 9);
        }
      }),
      { seed: 3, numRuns: 40 },
    );
  });
});

describe("gradcheck", () => {
  afterEach(() => vi.restoreAllMocks());

  test.skipIf(!hasReference)("passes on Test 1.1 on every backend", async () => {
    const { passed, backends } = await gradcheck(reference("test-1.1"), { backends: ["float64", ...FLOAT32_BACKENDS] });
    expect(passed).toBe(true);
    expect(backends.float64?.autodiffVsAnalytic).toBeLessThan(1e-11);
    for (const name of FLOAT32_BACKENDS) expect(backends[name]?.autodiffVsAnalytic).toBeLessThan(1e-4);
  });

  test("passes on random problems", async () => {
    await fc.assert(
      fc.asyncProperty(randomProblems, async (problem) => (await gradcheck(problem, { backends: ["float64"] })).passed),
      { seed: 4, numRuns: 8 },
    );
  });

  test("fails on a wrong analytic term, and clears the others", async () => {
    vi.spyOn(Penalty.prototype, "addProduct").mockImplementation(() => {});
    const { passed, backends, finiteDifferences } = await gradcheck(SMALL, { backends: ["float64"] });
    expect([passed, backends.float64?.passed, finiteDifferences.passed]).toEqual([false, false, false]);
    expect(backends.float64?.terms.value).toBeLessThan(1e-11);
  });

  test("its Taylor test fails on a wrong autodiff gradient", async () => {
    const { gradient } = Autodiff.prototype;
    vi.spyOn(Autodiff.prototype, "gradient").mockImplementation(async function (this: Autodiff, ...given) {
      return scale(await gradient.apply(this, given), 1.01);
    });
    expect((await gradcheck(SMALL, { backends: ["float64"] })).taylor.passed).toBe(false);
  });
});
