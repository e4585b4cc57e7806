import type { Backend } from "../backend/backend.js";
import { loadBackend } from "../backend/backend.js";
import { AnalyticGradient } from "../functional/analytic/gradient.js";
import { Autodiff } from "../functional/autodiff.js";
import type { CompiledFunctional, Point } from "../functional/compiled.js";
import type { Objective } from "../functional/objective.js";
import { type Descent, minimise, type Outcome } from "./loop.js";
import { euclideanMetric, sobolevMetric } from "./metric/flat.js";
import { LbfgsMetric } from "./metric/lbfgs.js";
import { NewtonMetric } from "./metric/newton.js";
import { RootMetric } from "./metric/root.js";
import { Stepper } from "./optimizers.js";
import type { Settings } from "./options.js";
import { isPlainNewton, parseOptions } from "./options.js";
import { Projection } from "./projection.js";
import { canBeMet } from "./stopping.js";
import type { SolveOptions } from "./types.js";

/** What the descents of one solve share. */
export interface Run {
  settings: Settings;
  backend: Backend;
  /** The steps that `maxIterations` still allows. */
  stepsLeft(): number;
  report(point: Point, optimality: number): void;
  /** The same for a sweep, which does not count against `maxIterations`. */
  reportSweep?(point: Point, optimality: number): void;
}

/** A run on float64 that nobody watches. */
export async function quietRun(options: SolveOptions): Promise<Run> {
  const settings = parseOptions(options);
  let steps = 0;
  return {
    settings,
    backend: await loadBackend("float64"),
    stepsLeft: () => settings.maxIterations - steps,
    report: () => void steps++,
  };
}

/** How one descent differs from the settings. */
export interface Stage {
  mostSteps?: number;
  tolerance?: number;
  /** Whether it starts close to the minimiser. */
  warm?: boolean;
  hopeless?: Descent["hopeless"];
  /** The gradient's norm at the start of earlier work, against which optimality is measured. */
  reference?: number;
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
  start: Float64Array,
  newton: NewtonMetric,
  projection: Projection,
  settings: Settings,
): Pick<Descent, "metric" | "judge" | "judgeLeads"> {
  const { metric: name, optimizer } = settings;
  if (canBeMet(objective) && isPlainNewton(settings)) {
    const metric = new RootMetric();
    return { metric, judge: metric, judgeLeads: true };
  }
  const base =
    name === "euclidean" ? euclideanMetric(projection) : name === "sobolev" ? sobolevMetric(objective, start) : newton;
  return { metric: optimizer === "lbfgs" ? new LbfgsMetric(base) : base, judge: newton, judgeLeads: base === newton };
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
  const tolerance = Math.max(settings.tolerance, stage.tolerance ?? 0);
  const last = { iterations: -1, optimality: Number.NaN };
  // The equations themselves keep m positive, as far as the grid can, and Newton's steps must be free to cross zero.
  const projection = new Projection(objective, false);
  const start = projection.project(first.slice());
  const newton = new NewtonMetric(
    objective,
    settings.metric === "newton" ? "newton" : "gauss-newton",
    stage.warm,
    tolerance,
  );
  const analytic = settings.gradient === "analytic" ? new AnalyticGradient(objective) : undefined;
  // On float64, the point has the autodiff gradient already.
  const autodiff = isRounded(run) ? await Autodiff.create(objective, backend) : undefined;
  const stepper = await Stepper.create(backend, first.length, settings.optimizer, settings.learningRate);
  try {
    const outcome = await minimise(functional.at(start), {
      ...settings,
      ...chooseMetric(objective, start, newton, projection, settings),
      gradientAt: async (point) => analytic?.at(point.fields) ?? autodiff?.gradient(point.fields) ?? point.gradient(),
      rounded: isRounded(run),
      hopeless: stage.hopeless,
      reference: stage.reference,
      stepper,
      projection,
      maxIterations: Math.max(0, Math.min(run.stepsLeft(), stage.mostSteps ?? Infinity)),
      tolerance,
      report(point, optimality) {
        last.iterations++;
        last.optimality = optimality;
        run.report(point, optimality);
      },
    });
    return { ...outcome, ...last, newton };
  } finally {
    autodiff?.dispose();
    stepper.dispose();
  }
}
