import type { Matrix } from "../../numerics/matrix.js";
import { applyToEach, transpose } from "../../numerics/matrix.js";
import { addProducts, addScaled, difference, multiplyBy, repeatInto, scale, split } from "../../numerics/vectors.js";
import { expand } from "../../problem/coefficient.js";
import type { Grid } from "../../problem/grid.js";
import type { Population } from "../../problem/population.js";
import type { Problem } from "../../problem/problem.js";
import { fieldAt, M, U } from "../fields.js";
import { fitted } from "../formulation.js";
import type { Objective, Term } from "../objective.js";
import { sharesOf } from "../time-scheme.js";
import { Penalty } from "./penalty.js";
import { atSteps, Stepping } from "./stepping.js";

// The gradient of J as docs/gradient.md derives it, with no use of TensorFlow.js: a check on autodiff.

const COVERED: readonly string[] = [
  ...[
    "$schema",
    "version",
    "description",
    "domain",
    "horizon",
    "grid",
    "noise",
    "method",
    "parameters",
    "start",
    "timeOffset",
  ],
  ...["diffusion", "r", "kernel", "f", "source", "u0", "terminal", "m0", "uPrior", "observations", "unknowns"],
];

/** The keys of a problem that the derivation knows nothing of. */
export function beyondAnalytic({ spec, grid, populations: [{ terminalCost, coefficients }] }: Problem): string[] {
  const covers: Record<string, boolean> = {
    walls: !grid.periodic.includes(true),
    stationary: !spec.stationary,
    terminal: terminalCost === undefined,
    diffusion: coefficients.diffusion.values.length === 1,
  };
  return Object.entries(spec).flatMap(([key, value]) =>
    value === undefined || (covers[key] ?? COVERED.includes(key)) ? [] : [key],
  );
}

/** The factors' product with each of the vectors. */
function applyFactors(factors: Matrix[], vectors: Float64Array): Float64Array {
  return factors.reduce((values, factor) => applyToEach(factor, values), vectors);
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
  private readonly scheme: Stepping;
  private readonly faces: Faces[];
  private readonly kernels: { forward: Matrix[]; backward: Matrix[] }[];
  private readonly population: Population;
  private readonly penalty: Penalty;
  private readonly weights: Float64Array;
  private readonly coefficients: Record<"r" | "f" | "s" | "uPrior", Float64Array>;

  constructor(private readonly objective: Objective) {
    const { problem, thetas, stepWeights } = objective;
    const { cells, times, shape, steps } = problem.grid;
    [this.population] = problem.populations;
    const whole = (name: keyof Population["coefficients"]): Float64Array =>
      expand(this.population.coefficients[name], [times.length, ...shape]);
    const [r, f, s] = [whole("r"), whole("f"), whole("source")].map((levels) => atSteps(levels, thetas[M]));
    this.coefficients = { r, f, s, uPrior: whole("uPrior") };
    this.scheme = new Stepping(problem.grid, thetas);
    this.faces = facesOf(problem.grid);
    this.kernels = this.population.kernels.map(({ factors }) => ({
      forward: factors,
      backward: factors.map(transpose).reverse(),
    }));
    this.penalty = new Penalty(problem.grid, objective.penalty, objective.centring);
    this.weights = repeatInto(new Float64Array(2 * steps * cells.length), cells);
    for (const [row, weights] of split(this.weights, 2 * steps).entries())
      scale(weights, stepWeights[row < steps ? U : M][row % steps]);
  }

  /** The gradient of J, or of one of its terms. */
  at(fields: Float64Array, term?: Term): Float64Array {
    const [{ grid }, { uPrior }] = [this.objective.problem, this.coefficients];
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
      const gap = difference(fieldAt(fields, condition, grid), condition.values);
      addProducts(fieldAt(half, condition, grid), grid.cells, gap, condition.weight);
    }
    if (wanted("misfit")) this.addSurveys(split(half, 2)[M], split(fields, 2)[M]);
    return scale(half, 2);
  }

  private addSurveys(out: Float64Array, m: Float64Array): void {
    const [{ surveyWeight, problem }, { surveys, mass }] = [this.objective, this.population];
    const { cells, size: nodes } = problem.grid;
    for (const survey of surveys) {
      for (const [node, count] of survey.counts.entries()) {
        const people = (survey.size * cells[node]) / mass;
        const expected = sharesOf(survey).reduce(
          (total, [level, share]) => total + share * people * m[level * nodes + node],
          0,
        );
        const root = Math.sqrt(Math.max(expected, 0) + 1 / 8);
        const residual = 2 * (root - Math.sqrt(count + 3 / 8)) + Math.min(expected, 0) / root;
        for (const [level, share] of sharesOf(survey)) {
          out[level * nodes + node] += (surveyWeight * residual * share * people) / root;
        }
      }
    }
  }

  private addSpatialTerms(out: Float64Array, values: Float64Array): Float64Array {
    const [[L1, L2], [u, m], { r, f, s }] = [split(out, 2), split(values, 2), this.coefficients];
    const nu = this.population.diffusion;
    addProducts(addScaled(L1, 1, s), f, m);
    for (const { forward } of this.kernels) addScaled(L1, 1, applyFactors(forward, m));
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
    const [{ r, f }, nu] = [this.coefficients, this.population.diffusion];
    addProducts(byM, f, y1);
    for (const { backward } of this.kernels) addScaled(byM, 1, applyFactors(backward, y1));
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
