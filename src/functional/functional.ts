import * as tf from "@tensorflow/tfjs";
import { constant, toTensor } from "../backend/tensors.js";
import { split } from "../numerics/vectors.js";
import { type Objective, priorFields, residualWeights, TERMS, type Terms } from "./objective.js";
import { difference, neighbours, pairSum, range, withGhosts } from "./stencils.js";

const { add, sub, mul, square } = tf;

/** The constants of J as tensors. Each axis carries the factors that turn differences into derivatives. */
function constantsOf(objective: Objective) {
  const { problem, steps, penalty } = objective;
  const { grid } = problem;
  const onSteps = (values: Float64Array): tf.Tensor => toTensor(values, [steps, ...grid.shape]);
  const atStart = (values: Float64Array): tf.Tensor => toTensor(values, [1, ...grid.shape]);
  const r = onSteps(objective.r);
  const spacings = [grid.timeStep, ...grid.spacings];
  const penaltyWeights = penalty.flatMap(({ orders, weights }) =>
    weights.map((weight) => orders.reduce((scaled, order, axis) => scaled / spacings[axis] ** (2 * order), weight)),
  );
  return {
    theta: toTensor(objective.thetas, [steps, ...grid.shape.map(() => 1)]),
    perTimeStep: constant(1 / grid.timeStep),
    f: onSteps(objective.f),
    s: onSteps(objective.source),
    kernel: problem.kernel.map(({ values, rows, columns }) => toTensor(values, [rows, columns])),
    axes: grid.spacings.map((h, axis) => ({
      nu: constant(problem.diffusion / h ** 2),
      halfRAtNodes: mul(r, constant(1 / (4 * h ** 2))),
      rAtFaces: mul(pairSum(withGhosts(r, axis + 1), axis + 1), constant(1 / (4 * h ** 2))),
    })),
    residualWeights: split(residualWeights(objective), 2).map(onSteps),
    penaltyWeights: toTensor(Float64Array.from(penaltyWeights), [penaltyWeights.length]),
    prior: toTensor(priorFields(problem), [2, steps + 1, ...grid.shape]),
    data: [problem.u0, problem.m0].map(atStart),
    misfitWeights: objective.misfit.map((weight) => atStart(grid.cells.map((cell) => weight * cell))),
  };
}

function weightedSquares(weights: tf.Tensor, values: tf.Tensor): tf.Scalar {
  return tf.sum(mul(weights, square(values)));
}

/** J as TensorFlow.js ops, on the backend that is active when it is made. u and m have the shape [t, ...space]. */
export class TensorFunctional {
  private readonly constants: ReturnType<typeof constantsOf>;

  constructor(private readonly objective: Objective) {
    this.constants = tf.tidy(() => constantsOf(objective));
  }

  J(u: tf.Tensor, m: tf.Tensor): tf.Scalar {
    return tf.tidy(() => {
      const terms = this.terms(u, m);
      return TERMS.map((name) => terms[name]).reduce((sum, term) => add(sum, term));
    });
  }

  terms(u: tf.Tensor, m: tf.Tensor): Terms<tf.Scalar> {
    const [L1, L2] = this.residuals(u, m);
    const [valueWeights, densityWeights] = this.constants.residualWeights;
    return {
      value: weightedSquares(valueWeights, L1),
      density: weightedSquares(densityWeights, L2),
      penalty: this.penalty(sub(tf.stack([u, m]), this.constants.prior)),
      misfit: add(this.misfit(u, 0), this.misfit(m, 1)),
    };
  }

  dispose(): void {
    tf.dispose(this.constants);
  }

  /**
   *     L1 = u_t + ν Δu − r |∇u|²/2 + ∫ K m dy + f m + s
   *     L2 = m_t − div(ν ∇m + r m ∇u)
   */
  private residuals(uLevels: tf.Tensor, mLevels: tf.Tensor): [L1: tf.Tensor, L2: tf.Tensor] {
    const { f, s, axes } = this.constants;
    const [u, u_t] = this.overSteps(uLevels);
    const [m, m_t] = this.overSteps(mLevels);
    let L1 = add(add(u_t, this.interaction(m)), add(mul(f, m), s));
    let L2 = m_t;
    for (const [index, { nu, halfRAtNodes, rAtFaces }] of axes.entries()) {
      const axis = index + 1;
      const du = difference(withGhosts(u, axis), axis);
      const [mBefore, mAfter] = neighbours(withGhosts(m, axis), axis);
      const flux = add(mul(nu, sub(mAfter, mBefore)), mul(mul(rAtFaces, add(mBefore, mAfter)), du));
      L1 = add(L1, sub(mul(nu, difference(du, axis)), mul(halfRAtNodes, pairSum(square(du), axis))));
      L2 = sub(L2, difference(flux, axis));
    }
    return [L1, L2];
  }

  /** A field where each time step takes it, and its rate of change there. */
  private overSteps(levels: tf.Tensor): [value: tf.Tensor, rate: tf.Tensor] {
    const { theta, perTimeStep } = this.constants;
    const [earlier, later] = neighbours(levels, 0);
    const change = sub(later, earlier);
    const value = this.objective.thetas.every((each) => each === 1) ? later : add(earlier, mul(theta, change));
    return [value, mul(perTimeStep, change)];
  }

  /** ∫ K(x,y) m(y,t) dy. */
  private interaction(m: tf.Tensor): tf.Tensor {
    const rows = tf.reshape(m, [m.shape[0], -1]);
    const integral = this.constants.kernel.reduce((values, factor) => tf.matMul(values, factor, false, true), rows);
    return tf.reshape(integral, m.shape);
  }

  /** `fields` is u and m stacked, so that one op serves both. */
  private penalty(fields: tf.Tensor): tf.Scalar {
    const known = new Map<string, tf.Tensor>();
    const differenced = (orders: number[]): tf.Tensor => {
      const axis = orders.findLastIndex((order) => order > 0);
      if (axis < 0) return fields;
      const found = known.get(`${orders}`) ?? difference(differenced(orders.with(axis, orders[axis] - 1)), axis + 1);
      known.set(`${orders}`, found);
      return found;
    };
    const gridAxes = [...fields.shape.keys()].slice(1);
    const sums = this.objective.penalty.map(({ orders }) => tf.sum(square(differenced(orders)), gridAxes));
    return tf.sum(mul(this.constants.penaltyWeights, tf.concat(sums)));
  }

  private misfit(levels: tf.Tensor, field: number): tf.Scalar {
    const { data, misfitWeights } = this.constants;
    if (this.objective.misfit[field] === 0) return constant(0);
    return weightedSquares(misfitWeights[field], sub(range(levels, 0, 0, 1), data[field]));
  }
}
