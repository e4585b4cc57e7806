import * as z from "zod";
import { type Backend, loadBackend } from "../backend/backend.js";
import { BACKENDS, type BackendName, NODE_BACKENDS } from "../backend/names.js";
import { InputError } from "../common/errors.js";
import { type Random, seededRandom } from "../common/random.js";
import { validate } from "../common/validate.js";
import { AnalyticGradient, beyondAnalytic } from "../functional/analytic/gradient.js";
import { Autodiff } from "../functional/autodiff.js";
import { CompiledFunctional } from "../functional/compiled.js";
import { fieldIn, fieldsOf, M, roleOf } from "../functional/fields.js";
import { fitted } from "../functional/formulation.js";
import { createObjective, type Objective, TERMS, type Term } from "../functional/objective.js";
import { startingFields } from "../functional/start.js";
import { addScaled, dot, largestMagnitude, relativeDistance, smallest } from "../numerics/vectors.js";
import type { Problem } from "../problem/problem.js";
import { parseProblem } from "../problem/schema.js";
import type { GeneralSpec } from "../problem/spec.js";
import { METHODS, type Method } from "../problem/spec.js";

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
  /** For the keys that it `lacks`, autodiff on float64 stands in, and finite differences are the independent check. */
  analytic: { seconds: number; lacks: string[] };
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
/** Long steps keep rounding small, and short ones the error of the formula. The best agreement counts. */
const DIFFERENCE_STEPS = [1e-2, 1e-1, 1e-3, 1e-4];
const TIMED_RUNS = 5;

const optionsSchema = z.strictObject({
  backends: z.array(z.enum(BACKENDS)).min(1).optional(),
  method: z.enum(METHODS).optional(),
  seed: z.int().default(1),
});

/** The fields at which the check is made, and the gradient, of J or of one term, that the others are held to. */
interface Subject {
  objective: Objective;
  fields: Float64Array;
  reference(term?: Term): Promise<Float64Array>;
}

/** Noise of a tenth of each field's size, which takes every term of J off its minimum. A positive m stays positive. */
function disturbance(fields: Float64Array, problem: Problem, random: Random): Float64Array {
  const out = fields.slice();
  for (const field of fieldsOf(problem)) {
    const values = fieldIn(out, field, problem.grid);
    const [size, positive] = [largestMagnitude(values) || 1, roleOf(field) === M && smallest(values) > 0];
    values.set(values.map((value) => 0.1 * (positive ? value : size) * random.normal()));
  }
  return out;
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
  const absent = {
    value: false,
    density: false,
    penalty: objective.penalty.length === 0,
    misfit: fitted(objective).length === 0 && objective.surveyWeight === 0,
  };
  const results: BackendCheck["terms"] = {};
  for (const term of TERMS) if (!absent[term]) results[term] = await measure(term);
  return results;
}

async function withAutodiff<Result>(
  objective: Objective,
  backend: Backend,
  use: (autodiff: Autodiff) => Promise<Result>,
): Promise<Result> {
  const autodiff = await Autodiff.create(objective, backend);
  return use(autodiff).finally(() => autodiff.dispose());
}

function checkBackend({ objective, fields, reference }: Subject, backend: Backend): Promise<BackendCheck> {
  return withAutodiff(objective, backend, async (autodiff) => {
    // The whole gradient comes the way that it does in a solve.
    const compiled = backend.name === "float64" ? new CompiledFunctional(objective) : undefined;
    const gradient = async (term?: Term): Promise<Float64Array> =>
      compiled && !term ? compiled.gradient(fields) : autodiff.gradient(fields, term);
    const distance = async (term?: Term): Promise<number> =>
      relativeDistance(await gradient(term), await reference(term));
    const autodiffVsAnalytic = await distance();
    const terms = await perTerm(objective, distance);
    const tolerance = TOLERANCES[backend.precision];
    const passed = [autodiffVsAnalytic, ...Object.values(terms)].every((each) => each <= tolerance);
    return { autodiffVsAnalytic, terms, tolerance, seconds: await leastSeconds(gradient), passed };
  });
}

async function checkSlopes(
  { objective, fields, reference }: Subject,
  autodiff: Autodiff,
  directions: Float64Array[],
): Promise<Gradcheck["finiteDifferences"]> {
  const tolerance = TOLERANCES.finiteDifferences;
  const slope = async (direction: Float64Array, step: number, term?: Term): Promise<number> => {
    const at = (steps: number): Promise<number> =>
      autodiff.value(addScaled(fields.slice(), steps * step, direction), term);
    return (8 * ((await at(1)) - (await at(-1))) - ((await at(2)) - (await at(-2)))) / (12 * step);
  };
  const distance = async (gradient: Float64Array, term?: Term): Promise<number> => {
    const expected = Float64Array.from(directions, (direction) => dot(gradient, direction));
    let least = Number.POSITIVE_INFINITY;
    for (const step of DIFFERENCE_STEPS) {
      const measured = await Promise.all(directions.map((direction) => slope(direction, step, term)));
      const found = relativeDistance(Float64Array.from(measured), expected);
      if (found < least) least = found;
      if (least <= tolerance / 10) break;
    }
    return least;
  };
  const vsAnalytic = await distance(await reference());
  const vsAutodiff = await distance(await autodiff.gradient(fields));
  const terms = await perTerm(objective, async (term) => distance(await reference(term), term));
  const passed = [vsAnalytic, vsAutodiff, ...Object.values(terms)].every((each) => each <= tolerance);
  const seconds = await leastSeconds(() => slope(directions[0], DIFFERENCE_STEPS[0]));
  return { directions: directions.length, vsAnalytic, vsAutodiff, terms, tolerance, seconds, passed };
}

async function checkTaylor(
  fields: Float64Array,
  autodiff: Autodiff,
  direction: Float64Array,
): Promise<Gradcheck["taylor"]> {
  const J = await autodiff.value(fields);
  const slope = dot(await autodiff.gradient(fields), direction);
  const remainders = await Promise.all(
    TAYLOR_STEPS.map(async (step) =>
      Math.abs((await autodiff.value(addScaled(fields.slice(), step, direction))) - J - step * slope),
    ),
  );
  const last = TAYLOR_STEPS.length - 1;
  const order =
    Math.log(remainders[last - 1] / remainders[last]) / Math.log(TAYLOR_STEPS[last - 1] / TAYLOR_STEPS[last]);
  return { steps: [...TAYLOR_STEPS], remainders, order, passed: Math.abs(order - 2) < 0.1 };
}

/** The same weights, for the problem without these keys, if they only add terms to the equations. */
function withoutKeys(objective: Objective, keys: string[]): Objective | undefined {
  if (keys.length === 0) return objective;
  if (keys.some((key) => key !== "crowding" && key !== "monotone")) return undefined;
  const populations = objective.problem.populations.map((each) => ({
    ...each,
    crowding: undefined,
    spec: { ...each.spec, monotone: false },
  }));
  return { ...objective, problem: { ...objective.problem, populations } };
}

/** Compares autodiff, the analytic gradient and finite differences at a seeded point away from the minimiser. */
export async function gradcheck(problem: GeneralSpec, options: GradcheckOptions = {}): Promise<Gradcheck> {
  const { backends: named, method, seed } = validate(optionsSchema, options, "options");
  const spec = parseProblem(problem);
  const objective = createObjective(spec, method);
  const random = seededRandom(seed);
  const start = startingFields(objective);
  const fields = addScaled(disturbance(start, objective.problem, random), 1, start);
  const float64 = await loadBackend("float64");
  const lacks = beyondAnalytic(objective.problem);
  const covered = withoutKeys(objective, lacks);
  const analytic = covered && new AnalyticGradient(covered);
  const subject: Subject = {
    objective,
    fields,
    async reference(term) {
      if (analytic && covered === objective) return analytic.at(fields, term);
      const of = (each: Objective): Promise<Float64Array> =>
        withAutodiff(each, float64, (autodiff) => autodiff.gradient(fields, term));
      if (!covered || !analytic) return of(objective);
      return addScaled(addScaled(await of(objective), -1, await of(covered)), 1, analytic.at(fields, term));
    },
  };
  const directions = Array.from({ length: DIRECTIONS }, () => disturbance(start, objective.problem, random));

  const backends: Gradcheck["backends"] = {};
  const unavailable: Gradcheck["unavailable"] = {};
  for (const name of named ?? NODE_BACKENDS) {
    try {
      backends[name] = await checkBackend(subject, await loadBackend(name));
    } catch (error) {
      if (named || !(error instanceof InputError)) throw error;
      unavailable[name] = error.message;
    }
  }
  const { finiteDifferences, taylor } = await withAutodiff(objective, float64, async (autodiff) => ({
    finiteDifferences: await checkSlopes(subject, autodiff, directions),
    taylor: await checkTaylor(fields, autodiff, directions[0]),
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
    analytic: { seconds: analytic ? await leastSeconds(() => analytic.at(fields)) : 0, lacks },
    finiteDifferences,
    taylor,
  };
}
