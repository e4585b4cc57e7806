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

/** What the descents of one solve share. */
export interface Run {
  settings: Settings;
  backend: Backend;
  /** The steps that `maxIterations` still allows. */
  stepsLeft(): number;
  report(point: Point, optimality: number): void;
}

/** How one descent differs from the settings. */
export interface Stage {
  mostSteps?: number;
  tolerance?: number;
  /** Whether it starts close to the minimiser. */
  warm?: boolean;
  hopeless?: Descent["hopeless"];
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
  warm?: boolean,
): Pick<Descent, "metric" | "newton" | "newtonLeads"> {
  const newton = new NewtonMetric(objective, name === "newton" ? name : "gauss-newton", warm);
  const base =
    name === "euclidean" ? euclideanMetric(projection) : name === "sobolev" ? sobolevMetric(objective) : newton;
  return { metric: optimizer === "lbfgs" ? new LbfgsMetric(base) : base, newton, newtonLeads: base === newton };
}

/** Puts together the parts that the settings name, and runs the loop on one objective. */
export async function runDescent(
  functional: CompiledFunctional,
  first: Float64Array,
  run: Run,
  stage: Stage = {},
): Promise<Ending> {
  const { settings, backend } = run;
  const { objective } = functional;
  const last = { iterations: -1, optimality: Number.NaN };
  // The equations themselves keep m positive, as far as the grid can, and Newton's steps must be free to cross zero.
  const projection = new Projection(objective, false);
  const start = functional.at(projection.project(first.slice()));
  const metrics = chooseMetric(objective, projection, settings, stage.warm);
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
      hopeless: stage.hopeless,
      stepper,
      projection,
      maxIterations: Math.max(0, Math.min(run.stepsLeft(), stage.mostSteps ?? Infinity)),
      tolerance: Math.max(settings.tolerance, stage.tolerance ?? 0),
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
