import { addProducts, addScaled, difference, multiplyBy, scale, split } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import type { ProblemSpec } from "../problem/spec.js";
import { sharesOf } from "./derivatives/fits.js";
import { applyFactors, type Interaction, interactionOf } from "./derivatives/jacobian.js";
import { Penalty } from "./derivatives/penalty.js";
import { fitted, M, U } from "./formulation.js";
import { levelOf, type Objective, residualWeights, type Term } from "./objective.js";
import { atSteps, TimeScheme } from "./time-scheme.js";

// The gradient of J as docs/gradient.md derives it, with no use of TensorFlow.js: a check on autodiff.

const COVERED: readonly string[] = [
  ...["$schema", "version", "description", "domain", "horizon", "grid", "noise", "method", "parameters"],
  ...["diffusion", "r", "kernel", "f", "source", "u0", "terminal", "m0", "uPrior", "observations", "unknowns"],
];

/** The keys of a problem that the derivation knows nothing of. */
export function beyondAnalytic(spec: ProblemSpec): string[] {
  return Object.entries(spec).flatMap(([key, value]) => (value === undefined || COVERED.includes(key) ? [] : [key]));
}

/**
 * The faces between neighbouring nodes along one axis. Face p lies between the nodes p and p + stride. Its shares say
 * how much it counts at each: 1, or 2 at a wall, where it also stands for its mirror image, or 0 at the end of a line.
 */
interface Faces {
  stride: number;
  h: number;
  lower: Float64Array;
  upper: Float64Array;
}

function facesOf({ shape, strides, spacings, size }: Grid): Faces[] {
  return shape.map((nodes, axis) => {
    const stride = strides[axis];
    const shares = (atWall: number): Float64Array =>
      Float64Array.from({ length: size }, (_, node) => {
        const position = Math.floor(node / stride) % nodes;
        return position === nodes - 1 ? 0 : position === atWall ? 2 : 1;
      });
    return { stride, h: spacings[axis], lower: shares(0), upper: shares(nodes - 2) };
  });
}

export class AnalyticGradient {
  private readonly scheme: TimeScheme;
  private readonly faces: Faces[];
  private readonly kernel: Interaction;
  private readonly penalty: Penalty;
  private readonly weights: Float64Array;
  private readonly coefficients: Record<"r" | "f" | "s", Float64Array>;

  constructor(private readonly objective: Objective) {
    const { problem, thetas } = objective;
    const [r, f, s] = [problem.r, problem.f, problem.source].map((levels) => atSteps(levels, thetas[M]));
    this.coefficients = { r, f, s };
    this.scheme = new TimeScheme(problem.grid, thetas);
    this.faces = facesOf(problem.grid);
    this.kernel = interactionOf(problem.kernel);
    this.penalty = new Penalty(problem.grid, objective.penalty, objective.centring);
    this.weights = residualWeights(objective);
  }

  /** The gradient of J, or of one of its terms. */
  at(fields: Float64Array, term?: Term): Float64Array {
    const { grid, uPrior } = this.objective.problem;
    const wanted = (name: Term): boolean => term === undefined || term === name;
    const { values, rates } = this.scheme.overSteps(fields);
    const multipliers = multiplyBy(this.addSpatialTerms(rates, values), this.weights);
    if (!wanted("value")) split(multipliers, 2)[U].fill(0);
    if (!wanted("density")) split(multipliers, 2)[M].fill(0);
    const half = this.scheme.addOverLevels(
      new Float64Array(fields.length),
      this.adjoint(values, multipliers),
      multipliers,
    );
    if (wanted("penalty")) {
      const fromPrior = fields.slice();
      addScaled(split(fromPrior, 2)[U], -1, uPrior);
      this.penalty.addProduct(half, fromPrior);
    }
    for (const condition of wanted("misfit") ? fitted(this.objective) : []) {
      const gap = difference(levelOf(fields, condition, grid), condition.values);
      addProducts(levelOf(half, condition, grid), grid.cells, gap, condition.weight);
    }
    if (wanted("misfit")) this.addSurveys(split(half, 2)[M], split(fields, 2)[M]);
    return scale(half, 2);
  }

  private addSurveys(out: Float64Array, m: Float64Array): void {
    const { surveys, parameters, problem } = this.objective;
    const { cells, size: nodes } = problem.grid;
    for (const survey of surveys) {
      for (const [node, count] of survey.counts.entries()) {
        const people = (survey.size * cells[node]) / problem.mass;
        const expected = sharesOf(survey).reduce(
          (total, [level, share]) => total + share * people * m[level * nodes + node],
          0,
        );
        const root = Math.sqrt(Math.max(expected, 0) + 1 / 8);
        const residual = 2 * (root - Math.sqrt(count + 3 / 8)) + Math.min(expected, 0) / root;
        for (const [level, share] of sharesOf(survey)) {
          out[level * nodes + node] += (parameters.dataWeight * residual * share * people) / root;
        }
      }
    }
  }

  private addSpatialTerms(out: Float64Array, values: Float64Array): Float64Array {
    const [[L1, L2], [u, m], { r, f, s }] = [split(out, 2), split(values, 2), this.coefficients];
    const nu = this.objective.problem.diffusion;
    addProducts(addScaled(addScaled(L1, 1, s), 1, applyFactors(this.kernel.forward, m)), f, m);
    for (const { stride, h, lower, upper } of this.faces) {
      for (let start = 0; start < u.length; start += lower.length) {
        for (let node = 0, p = start, q = p + stride; node < lower.length - stride; node++, p++, q++) {
          const slope = (u[q] - u[p]) / h;
          const flux = (nu * (m[q] - m[p])) / h + ((r[p] + r[q]) * (m[p] + m[q]) * slope) / 4;
          L1[p] += lower[node] * slope * (nu / h - (r[p] * slope) / 4);
          L1[q] -= upper[node] * slope * (nu / h + (r[q] * slope) / 4);
          L2[p] -= (lower[node] * flux) / h;
          L2[q] += (upper[node] * flux) / h;
        }
      }
    }
    return out;
  }

  /** The derivative of Σ multiplier · spatial terms by the fields at the steps. */
  private adjoint(values: Float64Array, multipliers: Float64Array): Float64Array {
    const out = new Float64Array(values.length);
    const [[byU, byM], [u, m], [y1, y2]] = [out, values, multipliers].map((pair) => split(pair, 2));
    const [{ r, f }, nu] = [this.coefficients, this.objective.problem.diffusion];
    addProducts(addScaled(byM, 1, applyFactors(this.kernel.backward, y1)), f, y1);
    for (const { stride, h, lower, upper } of this.faces) {
      for (let start = 0; start < u.length; start += lower.length) {
        for (let node = 0, p = start, q = p + stride; node < lower.length - stride; node++, p++, q++) {
          const slope = (u[q] - u[p]) / h;
          const meanR = (r[p] + r[q]) / 2;
          const byFlux = (upper[node] * y2[q] - lower[node] * y2[p]) / h;
          const bySlope =
            lower[node] * y1[p] * (nu / h - (r[p] * slope) / 2) -
            upper[node] * y1[q] * (nu / h + (r[q] * slope) / 2) +
            (byFlux * meanR * (m[p] + m[q])) / 2;
          byU[p] -= bySlope / h;
          byU[q] += bySlope / h;
          byM[p] += byFlux * ((meanR * slope) / 2 - nu / h);
          byM[q] += byFlux * ((meanR * slope) / 2 + nu / h);
        }
      }
    }
    return out;
  }
}
