import { smallest } from "../../numerics/vectors.js";
import { forPopulation } from "../../problem/consistency.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import { naturalUnits, type Units } from "../../problem/units.js";
import type { PerRole } from "../fields.js";
import { fieldOf, M, U } from "../fields.js";
import type { Condition } from "../formulation.js";
import {
  type Formulation,
  HELD,
  onGrid,
  type PenaltyTerm,
  perSquaredUnit,
  unitParameters,
  unitsOf,
} from "../formulation.js";
import { carlemanExponent, carlemanSteps } from "./carleman.js";
import { assessData, checkDensity } from "./data-quality.js";
import { PAPER_PARAMETERS } from "./paper.js";

// docs/method.md explains these rules.

/** The data's weight is α · trust / ε², for their relative error ε. */
const TRUST = { u: 12, m: 30 };
/** α, as a share of the Carleman weight at t = T. */
const ALPHA = { perError: 0.05, least: 5e-5 };
/** The Carleman weight at t = 0 is about this over ε. */
const FIRMNESS = 10;
/** The Carleman exponent at t = 0 in the paper's tests. A steeper weight than theirs leaves J too stiff to minimise. */
const STEEPEST = carlemanExponent(PAPER_PARAMETERS, 1, 0);
/** A departure from the data, relative to their size, that is never worth another descent, or a warning. */
const NEGLIGIBLE_DEPARTURE = 0.01;
const ROUNDING = 1e-12;

/** The paper's λ, or the largest below it, in hundredths, whose weight at t = 0 has at most this exponent. */
function lambdaWithin(exponent: number, shape: Parameters, horizon: number): number {
  let hundredths = 100 * PAPER_PARAMETERS.lambda;
  while (hundredths > 0 && carlemanExponent({ ...shape, lambda: hundredths / 100 }, horizon, 0) > exponent)
    hundredths--;
  return hundredths / 100;
}

/** α ∫∫ (u_t² + u_tt² + |∇u_t|²), with shares, and a thousandth of the same for m. A steady state costs nothing. */
function changePenalty(problem: Problem, alpha: number, accelerations: number, units: Units): PenaltyTerm[] {
  const none = problem.grid.shape.map(() => 0);
  const term = (orders: number[], share: number): { orders: number[]; weights: PerRole } => ({
    orders,
    weights: [alpha * share, alpha * share * 1e-3],
  });
  const mixed = none.map((_, axis) => term([1, ...none.with(axis, 1)], 0.4));
  return onGrid(problem, [term([1, ...none], 1), term([2, ...none], accelerations), ...mixed], units);
}

/** The parameters but α and those that follow from it, the α that suits the data, and the form of the penalty. */
interface Scaling {
  shape: Parameters;
  alpha: number;
  accelerations: number;
  centring: boolean;
}

/** J without dimensions. Equations far firmer than the data would only make it harder to minimise. */
function inNaturalUnits(problem: Problem, error: number, given: Partial<Parameters>): Scaling {
  // A stated λ, c or a goes with the problem's own time.
  const time = (given.lambda ?? given.c ?? given.a) === undefined ? problem.grid.horizon : 1;
  const shape = { ...PAPER_PARAMETERS, d: 1, ...unitParameters(naturalUnits(problem, time)), ...given };
  const horizon = problem.grid.horizon / unitsOf(shape).time;
  shape.lambda = given.lambda ?? lambdaWithin(Math.min(STEEPEST, Math.log(FIRMNESS / error)), shape, horizon);
  const [first, last] = [0, horizon].map((t) => carlemanExponent(shape, horizon, t));
  const alpha = Math.max(ALPHA.perError * error, ALPHA.least) * Math.exp(last + Math.max(0, first - STEEPEST));
  return { shape, alpha, accelerations: 0.2, centring: true };
}

/** J in the problem's own units, which is what a stated α or d refers to unless units are stated with it. */
function inOwnUnits({ grid: { horizon } }: Problem, error: number, given: Partial<Parameters>): Scaling {
  const shape = { ...PAPER_PARAMETERS, ...given };
  shape.lambda = given.lambda ?? lambdaWithin(STEEPEST, shape, horizon);
  const steepness = Math.exp(carlemanExponent(shape, horizon, 0) - STEEPEST);
  const alpha = Math.max(1, steepness) * (5e-6 + 0.1 * Math.min(1, Math.sqrt(steepness)) * error ** 2);
  return { shape, alpha, accelerations: 1, centring: false };
}

export function robust(problem: Problem, given: Partial<Parameters>): Formulation {
  const { grid, populations } = problem;
  for (const { name, noise, m0 } of populations)
    if (noise.m0 === 0) forPopulation(name, () => checkDensity(m0, ROUNDING, "state its error in noise.m0"));
  const qualities = assessData(problem);
  const error = Math.max(...qualities.map(({ errors }) => errors[U]));
  const roughness = Math.max(...qualities.map((each) => each.roughness));
  const statesWeights = (given.alpha ?? given.d) !== undefined;
  const statesUnits = (given.lengthUnit ?? given.timeUnit ?? given.valueUnit ?? given.densityUnit) !== undefined;
  const { shape, alpha, accelerations, centring } = (statesWeights && !statesUnits ? inOwnUnits : inNaturalUnits)(
    problem,
    error,
    given,
  );
  const units = unitsOf(shape);
  const weightAtStart = Math.exp(carlemanExponent(shape, grid.horizon / units.time, 0));
  const betas = qualities.map(({ errors }) => (shape.dataWeight * TRUST.u * alpha) / errors[U] ** 2);
  const firmestExact = Math.max(...betas.filter((_, index) => populations[index].noise.u0 === 0));
  const theta = Math.min(1, 0.5 + error);
  const parameters = {
    ...shape,
    alpha,
    theta,
    firstTheta: Math.min(1, theta + roughness),
    // Exact data cannot move to absorb the grid's error, so the first step gives way, as far as they would have.
    firstWeight: firmestExact < 0 ? 1 : Math.min(1, (firmestExact * grid.timeStep) / (units.time * weightAtStart)),
    ...given,
  };
  const conditions = populations.flatMap(({ u0, m0, noise }, index): Condition[] => {
    const { sizes, errors, smoothDensity } = qualities[index];
    const weightU = betas[index] * perSquaredUnit(problem, units)[U];
    const weightM = (TRUST.m / TRUST.u) * weightU * ((errors[U] * sizes[U]) / (errors[M] * sizes[M])) ** 2;
    // Left free, a density that touches zero would follow its noise below it.
    const isFree = noise.m0 > 0 && smallest(smoothDensity) > 0;
    return [
      { field: fieldOf(index, U), timeIndex: 0, values: u0 as Float64Array, weight: noise.u0 > 0 ? weightU : HELD },
      { field: fieldOf(index, M), timeIndex: 0, values: isFree ? m0 : smoothDensity, weight: isFree ? weightM : HELD },
    ];
  });
  const allowance = populations.flatMap(({ noise }, index) => {
    const { sizes, gridError } = qualities[index];
    // The root mean square of n draws scatters by 1/√(2n) of itself.
    return [noise.u0, noise.m0].map((deviation, role) =>
      Math.hypot(
        (1 + 3 / Math.sqrt(2 * grid.size)) * deviation,
        Math.max(3 * gridError, NEGLIGIBLE_DEPARTURE) * sizes[role],
      ),
    );
  });
  return {
    ...{ parameters, centring, conditions, allowance },
    ...carlemanSteps(problem, parameters),
    penalty: changePenalty(problem, parameters.alpha, accelerations, units),
    surveyWeight: 0,
    dataError: error,
    keepsMass: true,
    keepsDensity: true,
  };
}
