import { type Random, seededRandom } from "../../common/random.js";
import type { Point } from "../../functional/compiled.js";
import { equationIn, fieldAt, fieldIn, fieldOf, fieldsOf, timesOf, U } from "../../functional/fields.js";
import { HELD, perSquaredUnit, unitsOf } from "../../functional/formulation.js";
import { addScaled, difference, norm } from "../../numerics/vectors.js";
import { expand } from "../../problem/coefficient.js";
import { secondDifferences, spreadOver } from "../../problem/grid.js";
import type { ErrorParts } from "../answer.js";
import type { Ending } from "../descent.js";
import { errorMeasure, largestOf, sizeOfValue } from "../diagnostics.js";
import { multiplier } from "../metric/hessian.js";
import { added } from "../trust.js";
import type { ErrorOverTime } from "../types.js";
import { discrepancies } from "./discrepancy.js";
import { hiddenModes } from "./hidden-modes.js";

/** The multiples that make the parts add up to a bound nine times in ten, on a hundred games of the test bed. */
const MULTIPLES = { bias: 2.2, fromData: 1.15, fromPenalty: 0.07, noise: 1.2, residual: 2, grid: 0.4 };
/** Of normal errors, in standard deviations. */
const NINE_IN_TEN = 1.645;
const DRAWS = { posterior: 6, noise: 2 };
/** Fields that start further from noisy data than this many times what is allowed are not believed at all. */
const LOST = 2;

/** The root mean square, at each time, of the relative sizes of some changes of the fields. */
function typicalSize({ fields, functional }: Point, changes: Iterable<Float64Array>, multiple: number): ErrorOverTime {
  const sizes = Array.from(changes, errorMeasure(fields, functional.objective.problem));
  const of = (field: keyof ErrorOverTime): number[] =>
    sizes[0][field].map(
      (_, timeIndex) =>
        (multiple * Math.hypot(...sizes.map((each) => each[field][timeIndex]))) / Math.sqrt(sizes.length),
    );
  return { u: of("u"), m: of("m") };
}

/** How the minimiser moves with ln α. */
function penaltyBias({ point: { functional, fields }, newton }: Ending): Float64Array {
  return newton.solve(functional.gradient(fields, { penalty: 1 }));
}

/** For each population, how much u varies at t = 0 in ways that uPrior did not foresee. */
function startingVariations({ functional, fields }: Point): number[] {
  const { grid, populations } = functional.objective.problem;
  return populations.map(({ coefficients: { uPrior } }, own) => {
    const u = fieldAt(fields, { field: fieldOf(own, U), timeIndex: 0 }, grid);
    return spreadOver(grid, difference(u, expand(uPrior, [uPrior.shape[0], ...grid.shape])));
  });
}

/** How far the other errors of u must be raised to cover the modes that diffusion hides from the data. */
function hiddenExcess(point: Point, others: ErrorOverTime): ErrorOverTime | undefined {
  const { problem, dataError } = point.functional.objective;
  if (dataError === undefined) return undefined;
  const ofEach = startingVariations(point).map((variation, own) => {
    const share = variation / sizeOfValue(point.fields, own, problem);
    return hiddenModes(problem.grid, problem.populations[own].diffusion, dataError).map((size) => share * size);
  });
  const hidden = largestOf(ofEach);
  return { u: others.u.map((other, i) => Math.hypot(other, hidden[i]) - other), m: others.m.map(() => 0) };
}

/**
 * The posterior's spread, which shows the noise and the modes that the data cannot determine. Its draws come from the
 * factored Hessian. They are scaled to a prior as wide as u0 varies, or as the minimiser does.
 */
function posteriorSpread({ point, newton }: Ending, { uniform }: Random): ErrorOverTime {
  const { problem, parameters } = point.functional.objective;
  const { grid } = problem;
  const ofData =
    (parameters.alpha *
      perSquaredUnit(problem, unitsOf(parameters))[U] *
      grid.volume *
      Math.max(...startingVariations(point)) ** 2) /
    2;
  const width = MULTIPLES.fromData * Math.sqrt(ofData) + MULTIPLES.fromPenalty * Math.sqrt(point.terms.penalty);
  // One at a time, in the same room.
  function* draws(signs: Float64Array): Generator<Float64Array> {
    for (let draw = 0; draw < DRAWS.posterior; draw++) {
      for (let i = 0; i < signs.length; i++) signs[i] = uniform() < 0.5 ? -1 : 1;
      yield newton.system.unwhiten(signs, signs);
    }
  }
  return typicalSize(point, draws(new Float64Array(point.fields.length)), width);
}

/** How the minimiser moves with the noise in data that are held, of which the posterior knows nothing. */
function heldNoise({ point, newton }: Ending, { normal }: Random): ErrorOverTime | undefined {
  const { objective } = point.functional;
  const { grid, populations } = objective.problem;
  const deviations = populations.flatMap(({ noise }) => [noise.u0, noise.m0]);
  const noisy = objective.conditions.filter(({ field, weight }) => weight === HELD && deviations[field] > 0);
  if (noisy.length === 0) return undefined;
  const multiply = multiplier({ point });
  const responses = Array.from({ length: DRAWS.noise }, () => {
    const error = new Float64Array(point.fields.length);
    for (const condition of noisy)
      fieldAt(error, condition, grid).set(grid.cells.map(() => deviations[condition.field] * normal()));
    return addScaled(error, -2, newton.solve(multiply(error).slice()));
  });
  return typicalSize(point, responses, MULTIPLES.noise);
}

/** A density keeps the mass of m0, noise and all. */
function withMassNoise({ functional }: Point, { u, m }: ErrorOverTime): ErrorOverTime {
  const { keepsDensity, problem } = functional.objective;
  const relative = keepsDensity
    ? norm(problem.grid.cells) * Math.max(...problem.populations.map(({ noise, mass }) => noise.m0 / mass))
    : 0;
  return { u, m: m.map((other) => Math.hypot(other, NINE_IN_TEN * relative)) };
}

/** The residuals summed over time: the change in the fields that the equations do not explain. */
function unexplained({ functional, fields, residuals }: Point): Float64Array {
  const { problem } = functional.objective;
  const { size, timeStep } = problem.grid;
  const change = new Float64Array(fields.length);
  for (const field of fieldsOf(problem)) {
    const [sums, rates] = [fieldIn(change, field, problem.grid), equationIn(residuals, field, problem.grid)];
    for (let p = 0; p < rates.length; p++) sums[p + size] = sums[p] + timeStep * rates[p];
  }
  return change;
}

/**
 * The grid's own error in the change since t = 0, from that change's second differences. It shows only under a stated
 * Hamiltonian, which can carry people faster than u lets on, and so before the other parts have grown.
 */
function truncation(point: Point): ErrorParts {
  const { problem } = point.functional.objective;
  if (problem.populations.every(({ hamiltonian }) => hamiltonian === undefined)) return {};
  const change = point.fields.slice();
  for (const field of fieldsOf(problem)) {
    const times = timesOf(change, field, problem.grid);
    for (const values of times.toReversed()) addScaled(values, -1, times[0]);
  }
  return {
    grid: typicalSize(point, secondDifferences(change, problem.grid), MULTIPLES.grid * problem.grid.shape.length),
  };
}

export function estimateErrors(ending: Ending): ErrorParts {
  const { point } = ending;
  const { conditions, problem } = point.functional.objective;
  const lost = discrepancies(point).some((excess, field) => excess > LOST && conditions[field].weight !== HELD);
  const everything = problem.grid.times.map(() => 1);
  if (lost) return { residual: { u: everything, m: everything } };
  const random = seededRandom(1);
  const [bias, spread] = [typicalSize(point, [penaltyBias(ending)], MULTIPLES.bias), posteriorSpread(ending, random)];
  const residual = typicalSize(point, [unexplained(point)], MULTIPLES.residual);
  const undetermined = added(spread, hiddenExcess(point, added(bias, spread)));
  if (problem.populations.every(({ noise }) => noise.u0 + noise.m0 === 0))
    return { ...truncation(point), residual, penalty: added(bias, undetermined) };
  return {
    ...truncation(point),
    residual,
    penalty: bias,
    noise: withMassNoise(point, added(undetermined, heldNoise(ending, random))),
  };
}
