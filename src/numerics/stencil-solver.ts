import { BandedLu } from "./banded-lu.js";
import { addProduct, type Stencil, transposed } from "./stencil.js";
import { addScaled, dot, multiplyBy, scale, smallest } from "./vectors.js";

/** Each method overwrites x. */
export interface StencilSolver {
  solve(x: Float64Array): void;
  solveTransposed(x: Float64Array): void;
}

/** The solver of (shift + factor · A) x = b. It does not pivot, and is undefined if a pivot is below `leastPivot`. */
export type Factoring = (
  matrix: Stencil,
  factor: number,
  shift: number,
  leastPivot: number,
) => StencilSolver | undefined;

const tridiagonal: Factoring = ({ centre, bands: [{ forward, backward }] }, factor, shift, leastPivot) => {
  const size = centre.length;
  const reciprocals = new Float64Array(size);
  for (let i = 0, fill = 0; i < size; i++) {
    const pivot = shift + factor * centre[i] - fill;
    if (!(pivot >= leastPivot)) return undefined;
    reciprocals[i] = 1 / pivot;
    fill = factor * factor * forward[i] * backward[i] * reciprocals[i];
  }
  return {
    solve: (x) => substitute(x, reciprocals, factor, backward, forward),
    solveTransposed: (x) => substitute(x, reciprocals, factor, forward, backward),
  };
};

function substitute(
  x: Float64Array,
  reciprocals: Float64Array,
  factor: number,
  below: Float64Array,
  above: Float64Array,
): void {
  let last = x[0] * reciprocals[0];
  x[0] = last;
  for (let i = 1; i < x.length; i++) {
    last = x[i] * reciprocals[i] - factor * below[i - 1] * reciprocals[i] * last;
    x[i] = last;
  }
  for (let i = x.length - 2; i >= 0; i--) {
    last = x[i] - factor * above[i] * reciprocals[i] * last;
    x[i] = last;
  }
}

/** Exact, by elimination within the band. */
export const directSolver: Factoring = (matrix, factor, shift, leastPivot) => {
  const { centre, bands } = matrix;
  if (bands.length === 1) return tridiagonal(matrix, factor, shift, leastPivot);
  const lu = new BandedLu(centre.length, bands[0]?.stride ?? 0);
  for (let p = 0; p < centre.length; p++) lu.values[lu.rowStart(p) + p] = shift + factor * centre[p];
  for (const { stride, forward, backward } of bands) {
    for (let p = 0; p < centre.length - stride; p++) {
      lu.values[lu.rowStart(p) + p + stride] = factor * forward[p];
      lu.values[lu.rowStart(p + stride) + p] = factor * backward[p];
    }
  }
  return lu.factor(leastPivot) ? lu : undefined;
};

const ITERATIVE = { tolerance: 1e-7, mostIterations: 2000 };

/** Van der Vorst's BiCGSTAB, which overwrites b with the solution of A x = b. */
function stabilisedBiconjugateGradients(multiply: (x: Float64Array) => Float64Array, b: Float64Array): void {
  const [residual, shadow, direction] = [b.slice(), b.slice(), b.slice()];
  const target = ITERATIVE.tolerance ** 2 * dot(b, b);
  let overlap = dot(b, b);
  const x = b.fill(0);
  for (let iteration = 0; iteration < ITERATIVE.mostIterations && dot(residual, residual) > target; iteration++) {
    const image = multiply(direction);
    const length = overlap / dot(shadow, image);
    addScaled(x, length, direction);
    if (dot(addScaled(residual, -length, image), residual) <= target) return;
    const residualImage = multiply(residual);
    const smoothing = dot(residualImage, residual) / dot(residualImage, residualImage);
    addScaled(x, smoothing, residual);
    const previous = overlap;
    overlap = dot(shadow, addScaled(residual, -smoothing, residualImage));
    addScaled(scale(addScaled(direction, -smoothing, image), (overlap * length) / (previous * smoothing)), 1, residual);
  }
}

/** Needs no memory for factors, which in a wide band would outgrow everything else. */
export const iterativeSolver: Factoring = (matrix, factor, shift, leastPivot) => {
  const diagonal = matrix.centre.map((entry) => shift + factor * entry);
  if (!(smallest(diagonal) >= leastPivot)) return undefined;
  const reciprocals = diagonal.map((entry) => 1 / entry);
  const solveWith = (stencil: Stencil, b: Float64Array): void =>
    stabilisedBiconjugateGradients(
      (x) =>
        multiplyBy(addScaled(scale(addProduct(new Float64Array(x.length), stencil, x), factor), shift, x), reciprocals),
      multiplyBy(b, reciprocals),
    );
  return { solve: (x) => solveWith(matrix, x), solveTransposed: (x) => solveWith(transposed(matrix), x) };
};
