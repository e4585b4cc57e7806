import type { Point } from "../../functional/compiled.js";
import { addFitProducts, type Fit } from "../../functional/derivatives/fits.js";
import type { Blocks } from "../../functional/derivatives/local.js";
import type { TermHessian } from "../../functional/derivatives/own-term.js";
import type { Penalty } from "../../functional/derivatives/penalty.js";
import { addScaled, scale } from "../../numerics/vectors.js";

/** The matrix that defines a metric, as a sum of parts. With all of them it is half the Hessian of J. */
export interface Hessian {
  penalty: Penalty;
  /** Adds this multiple of the penalty and the misfit once more. */
  damping?: number;
  /** Adds Gauss-Newton's matrix at this point: the weighted square of the Jacobian, and the misfit. */
  point?: Point;
  /** Adds the residuals' second derivatives. */
  secondOrder?: Blocks;
  /** Adds those of the caller's term. */
  term?: TermHessian;
}

/** The pointwise parts of the matrix, or what stands for them in a preconditioner. */
export function fitsOf({ point, damping = 0, term }: Hessian): Fit[] {
  return [
    ...(point?.fits() ?? []).map((fit) => ({ ...fit, weights: scale(fit.weights.slice(), 1 + damping) })),
    ...(term?.fits ?? []),
  ];
}

/** The product with the matrix, which is never formed. The result is overwritten by the next product. */
export function multiplier(
  { penalty, damping = 0, point, secondOrder, term }: Hessian,
  size: number,
): (x: Float64Array) => Float64Array {
  const out = new Float64Array(size);
  const addNormalProduct = point?.jacobian().normalProduct(point.functional.residualWeights(), secondOrder);
  return (x) => {
    penalty.addProduct(out.fill(0), x);
    if (point) addFitProducts(out, point.fits(), x);
    if (damping > 0) scale(out, 1 + damping);
    if (term) addScaled(out, 1, term.times(x));
    addNormalProduct?.(out, x);
    return out;
  };
}
