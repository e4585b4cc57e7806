import * as z from "zod";
import { type Backend, loadBackend } from "../backend/backend.js";
import { BACKENDS, type BackendName, NODE_BACKENDS } from "../backend/names.js";
import { InputError } from "../common/errors.js";
import { type Random, seededRandom } from "../common/random.js";
import { validate } from "../common/validate.js";
import { AnalyticFunctional, type Point } from "../functional/analytic/functional.js";
import { Autodiff } from "../functional/autodiff.js";
import { createObjective, type Objective, startingFields, TERMS, type Term } from "../functional/objective.js";
import { addScaled, dot, largestMagnitude, relativeDistance, split } from "../numerics/vectors.js";
import { parseProblem } from "../problem/schema.js";
import { METHODS, type Method, type ProblemSpec } from "../problem/spec.js";

export interface GradcheckOptions {
  /** Each of these must be available. By default, those of float64, cpu, wasm and tensorflow that are. */
  backends?: BackendName[];
  method?: Method;
  seed?: number;
}

/** Differences are relative, in the 2-norm. `terms` has the same for each term that this J has. */
export interface BackendCheck {
  autodiffVsAnalytic: number;
  terms: Partial<Record<Term, number>>;
  tolerance: number;
  /** For one gradient, once warm. */
  seconds: number;
  passed: boolean;
}

export interface Gradcheck {
  format: "mfgcast-gradcheck";
  version: 1;
  passed: boolean;
  seed: number;
  method: Method;
  unknowns: number;
  backends: Partial<Record<BackendName, BackendCheck>>;
  /** Why each backend that was not asked for by name is missing. */
  unavailable: Partial<Record<BackendName, string>>;
  analytic: { seconds: number };
  /** Slopes of the tensor J on float64 along random directions. `seconds` is for one direction. */
  finiteDifferences: {
    directions: number;
    vsAnalytic: number;
    vsAutodiff: number;
    terms: Partial<Record<Term, number>>;
    tolerance: number;
    seconds: number;
    passed: boolean;
  };
  /** |J(z + s d) − J(z) − s ∇J·d| for each step s. It falls with order 2 if the gradient is right, and 1 if not. */
  taylor: { steps: number[]; remainders: number[]; order: number; passed: boolean };
}

const TOLERANCES = { float64: 1e-11, float32: 1e-4, finiteDifferences: 1e-8 };
const DIRECTIONS = 4;
const TAYLOR_STEPS = [1e-1, 1e-2, 1e-3, 1e-4];
const TIMED_RUNS = 5;

const optionsSchema = z.strictObject({
  backends: z.array(z.enum(BACKENDS)).min(1).optional(),
  method: z.enum(METHODS).optional(),
  seed: z.int().default(1),
});

/** Noise of a tenth of each field's size, which takes every term of J well away from its minimum. */
function disturbance(fields: Float64Array, random: Random): Float64Array {
  const sizes = split(fields, 2).map((field) => largestMagnitude(field) || 1);
  return fields.map((_, i) => 0.1 * sizes[i < fields.length / 2 ? 0 : 1] * random.normal());
}

async function leastSeconds(work: () => unknown): Promise<number> {
  let least = Infinity;
  for (let run = 0; run < TIMED_RUNS; run++) {
    const began = performance.now();
    await work();
    least = Math.min(least, performance.now() - began);
  }
  return least / 1000;
}

async function perTerm(objective: Objective, measure: (term: Term) => Promise<number>): Promise<BackendCheck["terms"]> {
  const results: BackendCheck["terms"] = {};
  const hasMisfit = objective.misfit.some((weight) => weight > 0);
  for (const term of TERMS) if (term !== "misfit" || hasMisfit) results[term] = await measure(term);
  return results;
}

async function withAutodiff<Result>(
  point: Point,
  backend: Backend,
  use: (autodiff: Autodiff) => Promise<Result>,
): Promise<Result> {
  const autodiff = await Autodiff.create(point.functional.objective, backend);
  return use(autodiff).finally(() => autodiff.dispose());
}

function checkBackend(point: Point, backend: Backend): Promise<BackendCheck> {
  return withAutodiff(point, backend, async (autodiff) => {
    const distance = async (term?: Term): Promise<number> =>
      relativeDistance(await autodiff.gradient(point.fields, term), point.gradient(term));
    const autodiffVsAnalytic = await distance();
    const terms = await perTerm(point.functional.objective, distance);
    const tolerance = TOLERANCES[backend.precision];
    const passed = [autodiffVsAnalytic, ...Object.values(terms)].every((each) => each <= tolerance);
    return {
      autodiffVsAnalytic,
      terms,
      tolerance,
      seconds: await leastSeconds(() => autodiff.gradient(point.fields)),
      passed,
    };
  });
}

async function checkSlopes(
  point: Point,
  autodiff: Autodiff,
  directions: Float64Array[],
): Promise<Gradcheck["finiteDifferences"]> {
  // J is a quartic along any line, so the five-point formula is exact and a long step keeps rounding small.
  const slope = async (direction: Float64Array, term?: Term): Promise<number> => {
    const at = (step: number): Promise<number> =>
      autodiff.value(addScaled(point.fields.slice(), step, direction), term);
    return (8 * ((await at(0.5)) - (await at(-0.5))) - ((await at(1)) - (await at(-1)))) / 6;
  };
  const distance = async (gradient: Float64Array, term?: Term): Promise<number> => {
    const measured = Float64Array.from(await Promise.all(directions.map((direction) => slope(direction, term))));
    return relativeDistance(
      measured,
      Float64Array.from(directions, (direction) => dot(gradient, direction)),
    );
  };
  const vsAnalytic = await distance(point.gradient());
  const vsAutodiff = await distance(await autodiff.gradient(point.fields));
  const terms = await perTerm(point.functional.objective, (term) => distance(point.gradient(term), term));
  const tolerance = TOLERANCES.finiteDifferences;
  const passed = [vsAnalytic, vsAutodiff, ...Object.values(terms)].every((each) => each <= tolerance);
  const seconds = await leastSeconds(() => slope(directions[0]));
  return { directions: directions.length, vsAnalytic, vsAutodiff, terms, tolerance, seconds, passed };
}

async function checkTaylor(point: Point, autodiff: Autodiff, direction: Float64Array): Promise<Gradcheck["taylor"]> {
  const J = await autodiff.value(point.fields);
  const slope = dot(await autodiff.gradient(point.fields), direction);
  const remainders = await Promise.all(
    TAYLOR_STEPS.map(async (step) =>
      Math.abs((await autodiff.value(addScaled(point.fields.slice(), step, direction))) - J - step * slope),
    ),
  );
  const last = TAYLOR_STEPS.length - 1;
  const order =
    Math.log(remainders[last - 1] / remainders[last]) / Math.log(TAYLOR_STEPS[last - 1] / TAYLOR_STEPS[last]);
  return { steps: [...TAYLOR_STEPS], remainders, order, passed: Math.abs(order - 2) < 0.1 };
}

/** Compares autodiff, the analytic gradient and finite differences at a seeded point away from the minimiser. */
export async function gradcheck(problem: ProblemSpec, options: GradcheckOptions = {}): Promise<Gradcheck> {
  const { backends: named, method, seed } = validate(optionsSchema, options, "options");
  const objective = createObjective(parseProblem(problem), method);
  const random = seededRandom(seed);
  const start = startingFields(objective);
  const functional = new AnalyticFunctional(objective);
  const point = functional.at(addScaled(disturbance(start, random), 1, start));
  const directions = Array.from({ length: DIRECTIONS }, () => disturbance(start, random));

  const backends: Gradcheck["backends"] = {};
  const unavailable: Gradcheck["unavailable"] = {};
  for (const name of named ?? NODE_BACKENDS) {
    try {
      backends[name] = await checkBackend(point, await loadBackend(name));
    } catch (error) {
      if (named || !(error instanceof InputError)) throw error;
      unavailable[name] = error.message;
    }
  }
  const { finiteDifferences, taylor } = await withAutodiff(point, await loadBackend("float64"), async (autodiff) => ({
    finiteDifferences: await checkSlopes(point, autodiff, directions),
    taylor: await checkTaylor(point, autodiff, directions[0]),
  }));
  return {
    format: "mfgcast-gradcheck",
    version: 1,
    passed: [...Object.values(backends), finiteDifferences, taylor].every(({ passed }) => passed),
    seed,
    method: objective.method,
    unknowns: start.length,
    backends,
    unavailable,
    analytic: { seconds: await leastSeconds(() => functional.at(point.fields).gradient()) },
    finiteDifferences,
    taylor,
  };
}
