import { BandedLu, type Entries, type LinearSolver } from "./banded-lu.js";
import { type KrylovSystem, minimalResidual } from "./gmres.js";
import { bandwidthOf, type Lattice, narrowOrder, stridesOf } from "./lattice.js";
import { addProduct, addTransposedProduct, diagonalAt, forEachEntry, type Stencil } from "./stencil.js";
import { Tridiagonal } from "./tridiagonal.js";
import { addScaled, combine, product, repeatInto } from "./vectors.js";

/** The solver of (1 + factor · A) x = b. It does not pivot, and is undefined if a pivot is below `leastPivot`. */
export type Factoring = (matrix: Stencil, factor: number, leastPivot: number) => LinearSolver | undefined;

/** A as a sum of one tridiagonal matrix for each axis. What its rows add up to is shared among them. */
function alongEachAxis(matrix: Stencil, factor: number, { shape }: Lattice): Tridiagonal[] {
  const entriesAt = (axis: number, step: number): Float64Array =>
    diagonalAt(matrix, axis, step) ?? new Float64Array(product(shape));
  const sides = shape.map((_, axis) => [entriesAt(axis, -1), entriesAt(axis, 1)]);
  const [centre, strides] = [entriesAt(0, 0), stridesOf(shape)];
  if (shape.length === 1) return [new Tridiagonal(sides[0][0], centre, sides[0][1], factor, shape[0], 1)];
  const [rest, own] = [centre.slice(), new Float64Array(centre.length)];
  for (const side of sides.flat()) addScaled(rest, 1, side);
  return sides.map(([before, after], axis) => {
    combine(combine(repeatInto(own, before), -1, -1, after), 1, 1 / shape.length, rest);
    return new Tridiagonal(before, own, after, factor, shape[axis], strides[axis]);
  });
}

/** Exact, by elimination within a band. */
export function directFactoring(lattice: Lattice): Factoring {
  if (lattice.shape.length === 1 && !lattice.periodic[0]) {
    return (matrix, factor, leastPivot) =>
      alongEachAxis(matrix, factor, lattice).find((lines) => lines.hasPivotsFrom(leastPivot));
  }
  const places = narrowOrder(lattice);
  return (matrix, factor, leastPivot) => {
    const entries: Entries = (add) => {
      for (let p = 0; p < places.length; p++) add(p, p, 1);
      forEachEntry(matrix, (row, column, value) => add(row, column, factor * value));
    };
    const lu = new BandedLu(entries, places);
    return lu.factor(leastPivot) ? lu : undefined;
  };
}

const KRYLOV = { mostIterations: 300, memory: 12 };

/** By iteration, with alternating directions as the preconditioner. A wide band would outgrow everything else. */
export function iterativeFactoring(lattice: Lattice, tolerance: number): Factoring {
  const rooms: Float64Array[] = [];
  return (matrix, factor, leastPivot) => {
    const axes = alongEachAxis(matrix, factor, lattice);
    if (!axes.every((lines) => lines.hasPivotsFrom(leastPivot))) return undefined;
    const solveWith = (method: keyof LinearSolver, add: typeof addProduct, b: Float64Array): void => {
      const system: KrylovSystem = {
        multiply: (x, out) => combine(add(out.fill(0), matrix, x), factor, 1, x),
        precondition(residual, out) {
          out.set(residual);
          for (const lines of axes) lines[method](out);
          return out;
        },
      };
      minimalResidual(system, b, { ...KRYLOV, tolerance }, rooms);
    };
    return {
      solve: (x) => solveWith("solve", addProduct, x),
      solveTransposed: (x) => solveWith("solveTransposed", addTransposedProduct, x),
    };
  };
}

/** Beyond this band, elimination is dearer than iteration. */
const WIDEST_BAND = 24;

export function cheapestFactoring(lattice: Lattice, tolerance: number): Factoring {
  return bandwidthOf(lattice) > WIDEST_BAND ? iterativeFactoring(lattice, tolerance) : directFactoring(lattice);
}
