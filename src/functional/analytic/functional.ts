import {
  addProducts,
  addScaled,
  difference,
  dot,
  multiplyBy,
  scale,
  split,
  weightedDot,
} from "../../numerics/vectors.js";
import { type Objective, priorFields, residualWeights, type Term, type Terms } from "../objective.js";
import { SpatialJacobian } from "./derivatives.js";
import { Equations } from "./equations.js";
import { Penalty } from "./penalty.js";

/** J and its hand-derived derivatives on Float64Array, with no use of TensorFlow.js. */
export class AnalyticFunctional {
  readonly equations: Equations;
  readonly penalty: Penalty;
  readonly residualWeights: Float64Array;
  /** This and the data are laid out as the fields, and are zero after t = 0. */
  readonly misfitWeights: Float64Array;
  private readonly data: Float64Array;
  private readonly prior: Float64Array;

  constructor(readonly objective: Objective) {
    const { grid, u0, m0 } = objective.problem;
    this.equations = new Equations(objective);
    this.penalty = new Penalty(grid, objective.penalty);
    this.residualWeights = residualWeights(objective);
    this.prior = priorFields(objective.problem);
    this.data = new Float64Array(this.prior.length);
    this.data.set(u0);
    this.data.set(m0, this.data.length / 2);
    this.misfitWeights = new Float64Array(this.data.length);
    for (const [field, weights] of split(this.misfitWeights, 2).entries()) {
      weights.set(scale(grid.cells.slice(), objective.misfit[field]));
    }
  }

  at(fields: Float64Array): Point {
    return new Point(this, fields, difference(fields, this.data), difference(fields, this.prior));
  }
}

/** J at given fields. */
export class Point {
  readonly residuals: Float64Array;
  readonly terms: Terms<number>;
  readonly J: number;
  private cachedJacobian?: SpatialJacobian;

  constructor(
    readonly functional: AnalyticFunctional,
    readonly fields: Float64Array,
    private readonly fromData: Float64Array,
    private readonly fromPrior: Float64Array,
  ) {
    this.residuals = functional.equations.residuals(fields);
    const [[L1, L2], weights] = [split(this.residuals, 2), split(functional.residualWeights, 2)];
    const terms = {
      value: weightedDot(weights[0], L1, L1),
      density: weightedDot(weights[1], L2, L2),
      penalty: functional.penalty.value(fromPrior),
      misfit: weightedDot(functional.misfitWeights, fromData, fromData),
    };
    this.terms = terms;
    this.J = terms.value + terms.density + terms.penalty + terms.misfit;
  }

  get jacobian(): SpatialJacobian {
    this.cachedJacobian ??= new SpatialJacobian(this.functional.equations, this.fields);
    return this.cachedJacobian;
  }

  /** The gradient of J, or of one of its terms, by the adjoint of the linearised equations. */
  gradient(term?: Term): Float64Array {
    const { equations, penalty, residualWeights, misfitWeights } = this.functional;
    const wanted = (name: Term): boolean => term === undefined || term === name;
    const multipliers = multiplyBy(this.residuals.slice(), residualWeights);
    if (!wanted("value")) multipliers.fill(0, 0, equations.size);
    if (!wanted("density")) multipliers.fill(0, equations.size);
    const half = this.adjoint(multipliers);
    if (wanted("penalty")) penalty.addProduct(half, this.fromPrior);
    if (wanted("misfit")) addProducts(half, misfitWeights, this.fromData);
    return scale(half, 2);
  }

  /** The transpose of `linearChange`. */
  adjoint(multipliers: Float64Array): Float64Array {
    const onValues = new Float64Array(multipliers.length);
    this.jacobian.addTransposedProduct(onValues, multipliers);
    const onFields = new Float64Array(this.fields.length);
    this.functional.equations.addOverLevels(onFields, onValues, multipliers);
    return onFields;
  }

  /** The change in the residuals along a direction, to first order. */
  linearChange(direction: Float64Array): Float64Array {
    const { values, rates } = this.functional.equations.overSteps(direction);
    this.jacobian.addProduct(rates, values);
    return rates;
  }

  /** J(fields + s · direction) − J(fields) is a quartic in s; these are its coefficients, from s to s⁴. */
  alongLine(direction: Float64Array): [number, number, number, number] {
    const { equations, penalty, residualWeights: weights, misfitWeights } = this.functional;
    const linear = this.linearChange(direction);
    const quadratic = equations.quadraticPart(direction);
    const penalised = new Float64Array(direction.length);
    penalty.addProduct(penalised, this.fromPrior);
    addProducts(penalised, misfitWeights, this.fromData);
    return [
      2 * (weightedDot(weights, this.residuals, linear) + dot(penalised, direction)),
      weightedDot(weights, linear, linear) +
        2 * weightedDot(weights, this.residuals, quadratic) +
        penalty.value(direction) +
        weightedDot(misfitWeights, direction, direction),
      2 * weightedDot(weights, linear, quadratic),
      weightedDot(weights, quadratic, quadratic),
    ];
  }

  /** The residuals that the linearised equations expect after a step. */
  predictedResiduals(step: Float64Array): Float64Array {
    return addScaled(this.linearChange(step), 1, this.residuals);
  }
}
