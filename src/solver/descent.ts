import type { Backend } from "../backend/backend.js";
import { AnalyticGradient } from "../functional/analytic.js";
import { Autodiff } from "../functional/autodiff.js";
import type { CompiledFunctional, Point } from "../functional/compiled.js";
import type { Objective } from "../functional/objective.js";
import { type Descent, minimise, type Outcome } from "./loop.js";
import { euclideanMetric, sobolevMetric } from "./metric/flat.js";
import { LbfgsMetric } from "./metric/lbfgs.js";
import { NewtonMetric } from "./metric/newton.js";
import { Stepper } from "./optimizers.js";
import type { Settings } from "./options.js";
import { Projection } from "./projection.js";

export interface Run {
  settings: Settings;
  backend: Backend;
  report(point: Point, optimality: number): void;
}

export interface Ending extends Outcome {
  iterations: number;
  optimality: number;
  /** The metric at the final point. */
  newton: NewtonMetric;
}

/** Whether the gradient is computed in single precision. */
export function isRounded({ settings, backend }: Run): boolean {
  return backend.precision === "float32" && settings.gradient === "autodiff";
}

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

/** Puts together the parts that the settings name, and runs the loop on one objective. */
export async function runDescent(
  functional: CompiledFunctional,
  first: Float64Array,
  maxIterations: number,
  run: Run,
): Promise<Ending> {
  const { settings, backend } = run;
  const { objective } = functional;
  const last = { iterations: -1, optimality: Number.NaN };
  // Early Newton steps often cross the bound on m where the minimiser does not, and holding it there is costly.
  const projection = new Projection(objective, settings.metric === "newton" || settings.metric === "gauss-newton");
  const start = functional.at(projection.project(first.slice()));
  const metrics = chooseMetric(objective, projection, settings);
  const analytic = settings.gradient === "analytic" ? new AnalyticGradient(objective) : undefined;
  // On float64, the point has the autodiff gradient already.
  const autodiff = isRounded(run) ? await Autodiff.create(objective, backend) : undefined;
  const stepper = await Stepper.create(backend, first.length, settings.optimizer, settings.learningRate);
  try {
    const outcome = await minimise(start, {
      ...settings,
      ...metrics,
      gradientAt: async (point) => analytic?.at(point.fields) ?? autodiff?.gradient(point.fields) ?? point.gradient(),
      rounded: isRounded(run),
      stepper,
      projection,
      maxIterations,
      report(point, optimality) {
        last.iterations++;
        last.optimality = optimality;
        run.report(point, optimality);
      },
    });
    return { ...outcome, ...last, newton: metrics.newton };
  } finally {
    autodiff?.dispose();
    stepper.dispose();
  }
}
