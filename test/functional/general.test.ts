import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../src/backend/graph/compile.js";
import { replay } from "../../src/backend/graph/replay.js";
import { seededRandom } from "../../src/common/random.js";
import { gradcheck } from "../../src/experiments/gradcheck.js";
import { CompiledFunctional, WHOLE } from "../../src/functional/compiled.js";
import { equationIn, fieldIn, fieldsOf, M, roleOf, timesOf } from "../../src/functional/fields.js";
import { createObjective } from "../../src/functional/objective.js";
import { startingFields } from "../../src/functional/start.js";
import { atSteps } from "../../src/functional/time-scheme.js";
import { addProduct } from "../../src/numerics/stencil.js";
import { addScaled, difference, dot, relativeDistance, scale, split } from "../../src/numerics/vectors.js";
import { randomGames } from "../support/general.js";
import { randomProblems } from "../support/problems.js";

const { normal } = seededRandom(6);

function randomPoint(problem: any) {
  const objective = createObjective(problem);
  const fields = startingFields(objective).map((value) => value + 0.1 * normal());
  const functional = new CompiledFunctional(objective);
  const direction = fields.map(normal);
  const slope = (of: (point: any) => Float64Array) =>
    scale(
      difference(
        ...([1e-6, -1e-6].map((step) => of(functional.at(addScaled(fields.slice(), step, direction)))) as [any, any]),
      ),
      5e5,
    );
  return { problem: objective.problem, objective, functional, point: functional.at(fields), direction, slope };
}

const check = (games: fc.Arbitrary<any>, numRuns: number, holds: (at: ReturnType<typeof randomPoint>) => void) =>
  fc.assert(
    fc.property(games, (game) => holds(randomPoint(game))),
    { seed: 1, numRuns, endOnFailure: true },
  );

test("the compiled J, gradient and Hessian are those of the replay", () =>
  check(fc.oneof(randomGames, randomProblems), 20, ({ functional, point, direction }) => {
    const { graph } = functional;
    const results = [...Object.values(graph.terms), graph.gradient, ...graph.changesOf([graph.gradient], false)];
    const parameters = [graph.fields, graph.direction, ...graph.weights];
    const values = [point.fields, direction, ...functional.argumentsAt(point.fields).weights];
    const expected = replay(results, parameters)(values);
    for (const [i, found] of compile(results, parameters)(values).entries())
      expect(relativeDistance(found, expected[i])).toBeLessThan(1e-12);
  }));

test("the Hessian is the gradient's derivative under any Hamiltonian", () =>
  check(
    randomGames.filter(({ observations }) => !observations),
    12,
    ({ point, direction, slope }) => {
      const measured = scale(
        slope((each) => each.gradient()),
        0.5,
      );
      expect(relativeDistance(point.hessian(WHOLE, point.residuals)(direction), measured)).toBeLessThan(1e-7);
    },
  ));

test("the stencils are the derivatives of the local terms, and those of the stencils", () => {
  const local = randomGames
    .filter(({ u0 }) => u0 !== undefined)
    .map((game) =>
      JSON.parse(
        JSON.stringify({ ...game, kernel: 0 })
          .replaceAll("mean1", "1")
          .replace(/,"kernels":{.*?}/, ""),
      ),
    );
  check(local, 8, ({ problem, objective, point, direction, slope }) => {
    const { grid } = problem;
    const onSteps = fieldsOf(problem).map((field) =>
      atSteps(fieldIn(direction, field, grid), roleOf(field), grid, objective.thetas),
    );
    const [measured, weights] = [slope((each) => each.residuals), point.functional.residualWeights()];
    for (const [row, blocks] of point.stencils().entries()) {
      const own = fieldIn(direction, row, grid);
      const change = scale(difference(own.subarray(grid.size), own), 1 / grid.timeStep);
      for (const [column, stencil] of blocks.entries()) addProduct(change, stencil, onSteps[column]);
      expect(relativeDistance(change, equationIn(measured, row, grid))).toBeLessThan(1e-7);
    }
    const pull = point.residuals.map((residual, i) => residual * weights[i]);
    const [{ stencils }] = point.secondOrder(point.residuals);
    const curvature = stencils.flatMap((blocks, row) =>
      blocks.map(
        (stencil, column) =>
          (row === column ? 1 : 2) *
          dot(
            onSteps[row],
            addProduct(
              onSteps[row].map(() => 0),
              stencil,
              onSteps[column],
            ),
          ),
      ),
    );
    expect(
      curvature.reduce((a, b) => a + b) /
        dot(
          pull,
          slope((each) => each.change(direction)),
        ),
    ).toBeCloseTo(1, 6);
  });
});

test("L2 conserves each population's mass between any walls", () =>
  check(
    randomGames.filter(({ stationary }) => !stationary),
    12,
    ({ problem, point }) => {
      const { grid } = problem;
      for (const field of fieldsOf(problem).filter((each) => roleOf(each) === M)) {
        const masses = timesOf(point.fields, field, grid).map((m) => dot(grid.cells, m));
        for (const [step, L2] of split(equationIn(point.residuals, field, grid), grid.steps).entries())
          expect(dot(grid.cells, L2)).toBeCloseTo((masses[step + 1] - masses[step]) / grid.timeStep, 9);
      }
    },
  ));

test("gradcheck passes on them against differences, in single precision too", () =>
  fc.assert(
    fc.asyncProperty(
      randomGames.filter(({ grid }) => grid.space.length < 3),
      async (game) => {
        const { passed, analytic } = await gradcheck(game, { backends: ["float64", "cpu"] });
        return passed && analytic.lacks.includes("hamiltonian");
      },
    ),
    { seed: 2, numRuns: 4, endOnFailure: true },
  ));
