import { loadBackend } from "../backend/backend.js";
import { AnalyticFunctional } from "../functional/analytic/functional.js";
import { Autodiff } from "../functional/autodiff.js";
import { createObjective, type Objective, startingFields } from "../functional/objective.js";
import { parseProblem } from "../problem/schema.js";
import type { ProblemSpec } from "../problem/spec.js";
import { densityChecks, flattenFields, nestFields, relativeCost } from "./diagnostics.js";
import { type Descent, minimise, type Outcome } from "./loop.js";
import { describeOutcome, precisionWarnings } from "./messages.js";
import { euclideanMetric, sobolevMetric } from "./metric/flat.js";
import { LbfgsMetric } from "./metric/lbfgs.js";
import { NewtonMetric } from "./metric/newton.js";
import { Stepper } from "./optimizers.js";
import { parseOptions, type Settings } from "./options.js";
import { Projection } from "./projection.js";
import { trustHorizon } from "./trust.js";
import type { Iteration, Solution, SolveOptions } from "./types.js";

function chooseMetric(
  objective: Objective,
  projection: Projection,
  { metric: name, optimizer }: Settings,
): Pick<Descent, "metric" | "newton" | "newtonLeads"> {
  const newton = new NewtonMetric(objective, projection, name === "newton" ? name : "gauss-newton");
  const base =
    name === "euclidean" ? euclideanMetric(projection) : name === "sobolev" ? sobolevMetric(objective) : newton;
  return { metric: optimizer === "lbfgs" ? new LbfgsMetric(base) : base, newton, newtonLeads: base === newton };
}

/** Minimises J for a problem. Bad input throws an InputError; every other ending is a named status. */
export async function solve(problem: ProblemSpec, options: SolveOptions = {}): Promise<Solution> {
  const spec = parseProblem(problem);
  const settings = parseOptions(options);
  const { signal, onProgress, optimizer, ...repeatable } = settings;
  const backend = await loadBackend(settings.backend);
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;

  const objective = createObjective(spec, settings.method);
  const { grid, noise } = objective.problem;
  // Early Newton steps often cross the bound on m where the minimiser does not, and holding it there is costly.
  const projection = new Projection(objective, settings.metric.endsWith("newton"));
  const first = settings.start ? flattenFields("start", settings.start, grid) : startingFields(objective);
  const start = new AnalyticFunctional(objective).at(projection.project(first));
  const metrics = chooseMetric(objective, projection, settings);
  const rounded = backend.precision === "float32" && settings.gradient === "autodiff";
  const history: Iteration[] = [];

  const autodiff = settings.gradient === "autodiff" ? await Autodiff.create(objective, backend) : undefined;
  const stepper = await Stepper.create(backend, first.length, optimizer, settings.learningRate);
  let outcome: Outcome;
  try {
    outcome = await minimise(start, {
      ...settings,
      ...metrics,
      gradientAt: async (point) => autodiff?.gradient(point.fields) ?? point.gradient(),
      rounded,
      stepper,
      projection,
      report(iteration, point, optimality) {
        const entry = { iteration, seconds: elapsed(), J: point.J, optimality };
        history.push(entry);
        onProgress?.({
          ...entry,
          snapshot: () => ({ ...nestFields(point.fields, grid), relativeCost: relativeCost(point) }),
        });
      },
    });
  } finally {
    autodiff?.dispose();
    stepper.dispose();
  }

  const { status, point } = outcome;
  const fields = nestFields(point.fields, grid);
  const { iteration: iterations, optimality } = history[history.length - 1];
  return {
    format: "mfgcast-result",
    version: 1,
    status,
    message: describeOutcome(outcome, settings, rounded),
    warnings: rounded ? precisionWarnings(objective) : [],
    iterations,
    seconds: elapsed(),
    J: point.J,
    startJ: start.J,
    parts: point.terms,
    optimality,
    backend: backend.name,
    method: objective.method,
    t: grid.times,
    axes: grid.axes,
    ...fields,
    relativeCost: relativeCost(point),
    ...densityChecks(point.fields, grid),
    trustHorizon: trustHorizon(point, status === "converged" ? metrics.newton : undefined),
    history,
    parameters: objective.parameters,
    noise,
    problem: spec,
    settings: {
      ...repeatable,
      method: objective.method,
      optimizer: typeof optimizer === "string" ? optimizer : "custom",
    },
  };
}
