import { InputError } from "../../common/errors.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import { M, roleOf } from "../fields.js";
import { type Formulation, perSquaredUnit, unitsOf } from "../formulation.js";
import { atSteps, timeScheme } from "../time-scheme.js";

type Shape = Pick<Parameters, "lambda" | "c" | "a">;

/** Beyond this exponent, products of weights and residuals overflow a double. */
const LARGEST_EXPONENT = 300;

/** The logarithm of e^(−2a c^λ) · exp(2 (T − t + c)^λ). Each factor alone overflows. */
export function carlemanExponent({ lambda, c, a }: Shape, T: number, t: number): number {
  return 2 * (T - t + c) ** lambda - 2 * a * c ** lambda;
}

function carlemanWeight(shape: Shape, T: number, t: number): number {
  const exponent = carlemanExponent(shape, T, t);
  if (Math.abs(exponent) <= LARGEST_EXPONENT) return Math.exp(exponent);
  throw new InputError(
    `With horizon ${T}, lambda ${shape.lambda}, c ${shape.c} and a ${shape.a}, the Carleman weight is ` +
      `e^${exponent.toPrecision(3)}, which is out of range. ` +
      "Lower parameters.lambda, or rescale time so that the horizon is near 1.",
  );
}

/** The time scheme, and each step's weight: the Carleman weight times the time step, and times q·d for L2. */
export function carlemanSteps(problem: Problem, parameters: Parameters): Pick<Formulation, "thetas" | "stepWeights"> {
  const [{ grid }, { lambda, c, d, firstWeight }] = [problem, parameters];
  const units = unitsOf(parameters);
  const factors = perSquaredUnit(problem, units).map((factor) => factor * units.time * grid.timeStep);
  const T = grid.horizon / units.time;
  const thetas = timeScheme(grid, parameters, false);
  // The paper's q is infinite at λ = 0, where there is no weight to balance.
  const q = lambda === 0 ? 1 : 1 / (lambda * (T + c) ** (lambda - 1));
  const weights = atSteps(Float64Array.from(grid.times), M, grid, thetas).map((t) =>
    carlemanWeight(parameters, T, t / units.time),
  );
  const stepWeights = factors.map((factor, field) =>
    weights.map((weight, step) => factor * weight * (roleOf(field) === M ? q * d : step === 0 ? firstWeight : 1)),
  );
  return { thetas, stepWeights };
}
