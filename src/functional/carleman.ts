import { InputError } from "../common/errors.js";
import type { Parameters } from "../problem/spec.js";

type Shape = Pick<Parameters, "lambda" | "c" | "a">;

/** Beyond this exponent, products of weights and residuals overflow a double. */
const LARGEST_EXPONENT = 300;

/** The logarithm of e^(−2a c^λ) · exp(2 (T − t + c)^λ). Each factor alone overflows. */
export function carlemanExponent({ lambda, c, a }: Shape, T: number, t: number): number {
  return 2 * (T - t + c) ** lambda - 2 * a * c ** lambda;
}

export function carlemanWeight(shape: Shape, T: number, t: number): number {
  const exponent = carlemanExponent(shape, T, t);
  if (Math.abs(exponent) <= LARGEST_EXPONENT) return Math.exp(exponent);
  throw new InputError(
    `With horizon ${T}, lambda ${shape.lambda}, c ${shape.c} and a ${shape.a}, the Carleman weight is ` +
      `e^${exponent.toPrecision(3)}, which is out of range. ` +
      "Lower parameters.lambda, or rescale time so that the horizon is near 1.",
  );
}
