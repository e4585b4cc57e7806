import type { Bending } from "../../functional/analytic/derivatives.js";
import type { Point } from "../../functional/analytic/functional.js";
import type { Penalty } from "../../functional/analytic/penalty.js";
import { addProducts, multiplyBy, scale } from "../../numerics/vectors.js";

/** The matrix that defines a metric, as a sum of parts. With all of them it is half the Hessian of J. */
export interface Curvature {
  penalty: Penalty;
  /** Adds this multiple of the penalty and the misfit once more. */
  damping?: number;
  /** Adds Gauss-Newton's matrix at this point: the weighted square of the Jacobian, and the misfit. */
  point?: Point;
  /** Adds the residuals' second derivatives. */
  bending?: Bending;
  /** Adds a diagonal, laid out as the fields, that holds the density at its bound. */
  springs?: Float64Array;
}

/** The product with the matrix, which is never formed. The result is overwritten by the next product. */
export function multiplier(
  { penalty, damping = 0, point, bending, springs }: Curvature,
  size: number,
): (x: Float64Array) => Float64Array {
  const out = new Float64Array(size);
  const [values, rates, back] = [0, 1, 2].map(() => new Float64Array(point?.residuals.length ?? 0));
  return (x) => {
    penalty.addProduct(out.fill(0), x);
    if (point) addProducts(out, point.functional.misfitWeights, x);
    if (damping > 0) scale(out, 1 + damping);
    if (springs) addProducts(out, springs, x);
    if (!point) return out;
    const { equations, residualWeights } = point.functional;
    equations.overSteps(x, values, rates);
    point.jacobian.addProduct(rates, values);
    multiplyBy(rates, residualWeights);
    point.jacobian.addTransposedProduct(back.fill(0), rates);
    bending?.addProduct(back, values);
    equations.addOverLevels(out, back, rates);
    return out;
  };
}
