import * as tf from "@tensorflow/tfjs";
import { type Program, Trace, type Workspace } from "../backend/float64/trace.js";
import { InputError } from "../common/errors.js";
import { scale, split } from "../numerics/vectors.js";
import type { Fit } from "./derivatives/fits.js";
import { type Interaction, interactionOf, Jacobian } from "./derivatives/jacobian.js";
import { type Blocks, LocalEquations } from "./derivatives/local.js";
import { OwnTermDerivatives, type TermHessian } from "./derivatives/own-term.js";
import { Penalty } from "./derivatives/penalty.js";
import { surveyFits } from "./derivatives/survey-fits.js";
import { type Field, fitted, M } from "./formulation.js";
import { type Objective, residualWeights, type Terms } from "./objective.js";
import { TensorFunctional } from "./tensors/functional.js";
import { gradientsOf } from "./tensors/gradients.js";
import { TimeScheme } from "./time-scheme.js";

/** Where the trace of J has each result. The terms follow. */
const RESULTS = { residuals: [0, 1], gradient: [2, 3], firstTerm: 4 };

function joined([first, second]: Float64Array[]): Float64Array {
  const both = new Float64Array(2 * first.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Only the caller's term can ask for what TensorFlow.js or the backend lacks. */
function explain(error: unknown): unknown {
  const message = String((error as Error).message);
  const [, kernel] = /^Kernel '(\w+)' not registered/.exec(message) ?? [];
  if (kernel) return new InputError(`term: the float64 backend, which every solve uses for J, has no ${kernel} op`);
  return /gradient function not found/.test(message) ? new InputError(`term: ${message}`) : error;
}

function lazily<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** The tensor J, traced once on float64, with the derivatives that the solver takes from it. */
export class CompiledFunctional {
  readonly scheme: TimeScheme;
  readonly local: () => LocalEquations;
  readonly penalty: () => Penalty;
  readonly kernel: () => Interaction;
  readonly residualWeights: () => Float64Array;
  readonly ownTerm?: OwnTermDerivatives;
  /** Those of the conditions, which are the same at every point. */
  readonly fits: Fit[];
  readonly surveyFits: () => (m: Float64Array) => Fit[];
  private readonly workspace: Workspace;
  private termNames: string[] = [];
  private readonly programs: { value: () => Program; gradient: () => Program; residuals: (() => Program)[] };

  /** An `earlier` functional of the same problem and time scheme lends what does not depend on the weights. */
  constructor(
    readonly objective: Objective,
    earlier?: CompiledFunctional,
  ) {
    const { problem, thetas, term } = objective;
    const { grid } = problem;
    const workspace: Workspace = earlier?.workspace ?? new Map();
    this.workspace = workspace;
    const trace = this.traceJ();
    const program = (results: number[]): (() => Program) => lazily(() => trace.compile(results, workspace));
    this.programs = {
      value: program([...RESULTS.residuals, ...this.termNames.map((_, i) => RESULTS.firstTerm + i)]),
      gradient: program(RESULTS.gradient),
      residuals: RESULTS.residuals.map((result) => program([result])),
    };
    this.scheme = new TimeScheme(grid, thetas);
    this.local = earlier?.local ?? lazily(() => new LocalEquations(problem, thetas[M], workspace));
    this.penalty = lazily(() => new Penalty(grid, objective.penalty, objective.centring));
    this.kernel = lazily(() => interactionOf(problem.kernel));
    this.residualWeights = lazily(() => residualWeights(objective));
    this.surveyFits = lazily(() => surveyFits(objective));
    this.ownTerm = term && new OwnTermDerivatives(objective, term, workspace);
    this.fits = fitted(objective).map(({ field, level, weight }) => ({
      field,
      level,
      later: 0,
      weights: scale(grid.cells.slice(), weight),
    }));
  }

  at(fields: Float64Array): Point {
    const [L1, L2, ...values] = this.programs.value()(...split(fields, 2));
    const terms = Object.fromEntries(this.termNames.map((name, i) => [name, values[i][0]])) as Terms<number>;
    return new Point(this, fields, joined([L1, L2]), terms);
  }

  /** One equation's residuals, which hold until the functional is next used. */
  residual(equation: Field, fields: Float64Array): Float64Array {
    return this.programs.residuals[equation]()(...split(fields, 2))[0];
  }

  gradient(fields: Float64Array): Float64Array {
    return joined(this.programs.gradient()(...split(fields, 2)));
  }

  private traceJ(): Trace {
    const { times, shape } = this.objective.problem.grid;
    const whole = [times.length, ...shape];
    const kept: tf.Tensor[] = [];
    try {
      return new Trace([whole, whole], (u, m) => {
        const functional = new TensorFunctional(this.objective);
        const gradient = gradientsOf(() => {
          const { J, terms, residuals } = functional.evaluate(u, m);
          this.termNames = Object.keys(terms);
          kept.push(...[...residuals, ...Object.values(terms)].map((tensor) => tf.keep(tensor)));
          return J;
        }, [u, m]);
        return (kept as (tf.Tensor | undefined)[]).toSpliced(RESULTS.gradient[0], 0, ...gradient);
      });
    } catch (error) {
      throw explain(error);
    } finally {
      tf.dispose(kept);
    }
  }
}

/** J at given fields. Its derivatives are computed when first asked for. */
export class Point {
  readonly J: number;
  /** The sum of the terms' sizes, which is J unless the caller's term is negative. */
  readonly magnitude: number;
  /** Not to be changed. */
  readonly gradient: () => Float64Array;
  readonly jacobian: () => Jacobian;
  /** Half the Hessian of the misfit, as Gauss-Newton takes it. */
  readonly fits: () => Fit[];
  readonly termHessian: () => TermHessian | undefined;

  constructor(
    readonly functional: CompiledFunctional,
    readonly fields: Float64Array,
    readonly residuals: Float64Array,
    readonly terms: Terms<number>,
  ) {
    const { scheme, local, kernel, ownTerm } = functional;
    this.J = Object.values(terms).reduce((sum, term) => sum + term);
    this.magnitude = Object.values(terms).reduce((sum, term) => sum + Math.abs(term), 0);
    this.gradient = lazily(() => functional.gradient(fields));
    this.jacobian = lazily(() => new Jacobian(local().jacobian(scheme.valuesOf(fields)), scheme, kernel()));
    this.fits = lazily(() => [...functional.fits, ...functional.surveyFits()(split(fields, 2)[M])]);
    this.termHessian = lazily(() => ownTerm?.hessianAt(fields));
  }

  /** Σ multiplier · (second derivative of that residual): what Newton's matrix has and Gauss-Newton's lacks. */
  residualHessian(multipliers: Float64Array): Blocks {
    const { local, scheme } = this.functional;
    return local().hessian(scheme.valuesOf(this.fields), multipliers);
  }
}
