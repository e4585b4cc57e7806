import * as tf from "@tensorflow/tfjs";
import { compactTensor, constant, toTensor } from "../../backend/tensors.js";
import { InputError } from "../../common/errors.js";
import { FIELDS, fitted, M, type PerField, U } from "../formulation.js";
import type { Objective, OwnTerm, Terms } from "../objective.js";
import { coefficientsOf, thetaTensor } from "./coefficients.js";
import { interaction, localTerms } from "./equations.js";
import type { Variables } from "./formula.js";
import { difference, neighbourhood, overSteps, range } from "./stencils.js";
import { atSurveys, surveyResiduals, surveyTensors } from "./surveys.js";

const { add, sub, mul, square } = tf;

function constantsOf(objective: Objective, unknowns?: Variables) {
  const { problem, steps, penalty, thetas, stepWeights } = objective;
  const { shape, cells, timeStep, spacings, size } = problem.grid;
  const penaltyWeights = penalty.flatMap(({ orders, weights }) =>
    weights.map((weight) =>
      orders.reduce((scaled, order, axis) => scaled / [timeStep, ...spacings][axis] ** (2 * order), weight),
    ),
  );
  return {
    coefficients: coefficientsOf(problem, thetas[M], unknowns),
    thetas: thetas.map((each) => thetaTensor(each, shape.length)),
    perTimeStep: constant(1 / timeStep),
    cells: toTensor(cells, [size]),
    stepWeights: stepWeights.map((weights) => toTensor(weights, [steps, 1])),
    penaltyWeights: toTensor(Float64Array.from(penaltyWeights), [penaltyWeights.length]),
    uPrior: compactTensor(problem.uPrior, [steps + 1, ...shape]),
    surveys: objective.surveys.length > 0 ? surveyTensors(objective) : undefined,
    meanShares: toTensor(
      cells.map((cell) => cell / problem.grid.volume),
      shape,
    ),
    conditions: fitted(objective).map(({ field, level, values, weight }) => ({
      field,
      level,
      values: toTensor(values, [1, ...shape]),
      weight: constant(weight),
    })),
  };
}

function total(parts: tf.Tensor[]): tf.Scalar {
  return (parts.length > 0 ? parts.reduce((sum, part) => add(sum, part)) : constant(0)) as tf.Scalar;
}

function ownTerm(term: OwnTerm, u: tf.Tensor, m: tf.Tensor): tf.Scalar {
  const value: unknown = term(u, m);
  if (value instanceof tf.Tensor && value.size === 1) return tf.reshape(value, []);
  const found = value instanceof tf.Tensor ? `a tensor of the shape [${value.shape}]` : `a ${typeof value}`;
  throw new InputError(`term: expected it to return a scalar tensor, such as a tf.sum, but found ${found}`);
}

/** J as TensorFlow.js ops, on the backend that is active when it is made. u and m have the shape [t, ...space]. */
export class TensorFunctional {
  private readonly constants: ReturnType<typeof constantsOf>;

  constructor(
    private readonly objective: Objective,
    unknowns?: Variables,
  ) {
    this.constants = tf.tidy(() => constantsOf(objective, unknowns));
  }

  J(u: tf.Tensor, m: tf.Tensor): tf.Scalar {
    return tf.tidy(() => this.evaluate(u, m).J);
  }

  evaluate(u: tf.Tensor, m: tf.Tensor): { J: tf.Scalar; terms: Terms<tf.Scalar>; residuals: PerField<tf.Tensor> } {
    const { stepWeights, conditions, surveys } = this.constants;
    const residuals = this.residuals(u, m);
    const [value, density] = FIELDS.map((field) => this.integralOfSquare(residuals[field], stepWeights[field]));
    const misfits = conditions.map(({ field, level, values, weight }) =>
      this.integralOfSquare(sub(range([u, m][field], 0, level, 1), values), weight),
    );
    if (surveys) misfits.push(tf.sum(square(surveyResiduals(atSurveys(m, surveys), surveys))));
    const terms: Terms<tf.Scalar> = { value, density, penalty: this.penalty(u, m), misfit: total(misfits) };
    if (this.objective.term) terms.term = ownTerm(this.objective.term, u, m);
    return { J: total(Object.values(terms)), terms, residuals };
  }

  dispose(): void {
    tf.dispose(this.constants);
  }

  residuals(uLevels: tf.Tensor, mLevels: tf.Tensor): PerField<tf.Tensor> {
    const { coefficients, thetas, perTimeStep } = this.constants;
    const [u, m] = [overSteps(uLevels, thetas[U]), overSteps(mLevels, thetas[M])];
    const local = localTerms(neighbourhood(u.value), neighbourhood(m.value), coefficients);
    return [
      add(mul(perTimeStep, u.change), add(local[U], interaction(m.value, coefficients))),
      add(mul(perTimeStep, m.change), local[M]),
    ];
  }

  /** Σ weight · ∫ values² dx over the times. */
  private integralOfSquare(values: tf.Tensor, weights: tf.Tensor): tf.Scalar {
    const rows = tf.reshape(square(values), [values.shape[0], -1]);
    return tf.sum(mul(mul(weights, this.constants.cells), rows));
  }

  private penalty(u: tf.Tensor, m: tf.Tensor): tf.Scalar {
    const { penalty, centring } = this.objective;
    if (penalty.length === 0) return constant(0);
    const change = sub(u, this.constants.uPrior);
    const spaceAxes = [...u.shape.keys()].slice(1);
    const centred = !centring ? change : sub(change, tf.sum(mul(change, this.constants.meanShares), spaceAxes, true));
    // Stacked, so that one op serves both fields.
    const fields = tf.stack([centred, m]);
    const known = new Map<string, tf.Tensor>();
    const differenced = (orders: number[]): tf.Tensor => {
      const axis = orders.findLastIndex((order) => order > 0);
      if (axis < 0) return fields;
      const found = known.get(`${orders}`) ?? difference(differenced(orders.with(axis, orders[axis] - 1)), axis + 1);
      known.set(`${orders}`, found);
      return found;
    };
    const gridAxes = [...fields.shape.keys()].slice(1);
    const sums = penalty.map(({ orders }) => tf.sum(square(differenced(orders)), gridAxes));
    return tf.sum(mul(this.constants.penaltyWeights, tf.concat(sums)));
  }
}
