import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/common/random.js";
import { BandedMatrix } from "../../src/numerics/banded.js";
import { BandedLu } from "../../src/numerics/banded-lu.js";
import { conjugateGradients } from "../../src/numerics/conjugate-gradients.js";
import { compress } from "../../src/numerics/low-rank.js";
import { applyAlongAxes, applyToEach, transpose } from "../../src/numerics/matrix.js";
import { multiplyRows, plainMultiplyRows } from "../../src/numerics/matrix-product.js";
import { AxisModes, ModeBasis } from "../../src/numerics/mode-basis.js";
import { multiplyBy, relativeDistance } from "../../src/numerics/vectors.js";
import { createGrid } from "../../src/problem/grid.js";

const { normal } = seededRandom(3);
const noise = (length: number) => Float64Array.from({ length }, normal);
const size = (max: number) => fc.integer({ min: 1, max });

test("the SIMD product equals the plain one for every shape", () => {
  fc.assert(
    fc.property(size(150), size(13), fc.oneof(size(4), size(900)), (rows, columns, depth) => {
      const [a, b] = [noise(rows * depth), noise(columns * depth)];
      const plain = plainMultiplyRows(a, b, depth, new Float64Array(rows * columns));
      expect(relativeDistance(multiplyRows(a, b, depth, noise(rows * columns)), plain)).toBeLessThan(1e-12);
    }),
    { seed: 1 },
  );
});

test("a banded factorisation solves its system, and refuses an indefinite one", () => {
  fc.assert(
    fc.property(size(150), size(110), (n, bandwidth) => {
      const dense = new Float64Array(n * n);
      for (let i = 0; i < n; i++) {
        for (let j = Math.max(0, i - bandwidth + (i % 3)); j < i; j++) dense[i * n + j] = dense[j * n + i] = normal();
        dense[i * n + i] = 4 * bandwidth + 4;
      }
      const banded = () => {
        const matrix = new BandedMatrix(n, bandwidth);
        for (let i = 0; i < n; i++) {
          for (let j = Math.max(0, i - bandwidth); j <= i; j++)
            matrix.values[matrix.rowStart(i) + j] = dense[i * n + j];
        }
        return matrix;
      };
      const expected = noise(n);
      const x = applyToEach({ rows: n, columns: n, values: dense }, expected);
      const matrix = banded();
      expect(matrix.factor(0)).toBe(true);
      matrix.solveLower(x);
      matrix.solveUpper(x);
      expect(relativeDistance(x, expected)).toBeLessThan(1e-12);
      dense[n * n - 1] = -1;
      expect(banded().factor(0)).toBe(false);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a banded LU solves its system and the transposed one, in any order, and refuses a small pivot", () => {
  fc.assert(
    fc.property(size(40), size(12), fc.boolean(), (n, bandwidth, pivoting) => {
      const dense = { rows: n, columns: n, values: new Float64Array(n * n) };
      for (let i = 0; i < n; i++) {
        for (let j = Math.max(0, i - bandwidth); j <= Math.min(n - 1, i + bandwidth); j++)
          dense.values[i * n + j] = normal();
        // With pivoting, the large entries stand beside the diagonal.
        dense.values[i * n + (pivoting ? Math.min(i ^ 1, n - 1) : i)] = 4 * bandwidth + 4;
      }
      const places = Int32Array.from({ length: n }, (_, i) => n - 1 - i);
      const matrixOf = (factor: number) =>
        new BandedLu(
          (add) => dense.values.map((value, p) => (value && add(Math.floor(p / n), p % n, factor * value)) as any),
          places,
          pivoting,
        );
      const [matrix, expected] = [matrixOf(1), noise(n)];
      const [x, y] = [applyToEach(dense, expected), applyToEach(transpose(dense), expected)];
      expect(matrix.factor()).toBe(true);
      matrix.solve(x);
      matrix.solveTransposed(y);
      expect(Math.max(relativeDistance(x, expected), relativeDistance(y, expected))).toBeLessThan(1e-12);
      expect(matrixOf(1e-4).factor(0.1)).toBe(false);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("conjugate gradients solve, stop at the limit and notice negative curvature", () => {
  const solveDiagonal = (diagonal: number[], limit: number) =>
    conjugateGradients((x) => x.map((value, i) => value * diagonal[i]), Float64Array.of(1, 1, 1), 1e-12, limit);
  expect(relativeDistance(solveDiagonal([1, 2, 4], 9).x, Float64Array.of(1, 0.5, 0.25))).toBeLessThan(1e-12);
  expect(solveDiagonal([1, 2, 4], 1).outcome).toBe("limit");
  expect(solveDiagonal([1, -2, 4], 9).outcome).toBe("indefinite");
});

test("the basis is orthonormal under trapezoid weights", () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 2, max: 9 }), { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      (space, circles) => {
        const walls = space.map((nodes) => (circles && nodes > 3 ? "periodic" : "reflecting"));
        const grid = createGrid({ horizon: 1, walls, grid: { space, time: 2 } });
        const basis = new ModeBasis(grid);
        const amplitudes = noise(3 * grid.size);
        const back = basis.analyse(multiplyBy(basis.synthesise(amplitudes.slice()), grid.cells));
        expect(relativeDistance(back, amplitudes)).toBeLessThan(1e-13);
      },
    ),
    { seed: 1, numRuns: 30 },
  );
});

test("the fast transform equals the product with the modes, for any length", () => {
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 220 }), fc.boolean(), size(3), size(5), (nodes, periodic, stride, lines) => {
      const axis = new AxisModes(nodes, periodic, 0.3);
      const values = noise(lines * nodes * stride);
      const identity = {
        rows: stride,
        columns: stride,
        values: new Float64Array(stride ** 2).map((_, i) => +(i % (stride + 1) === 0)),
      };
      for (const [matrix, analyses] of [
        [axis.matrix(nodes), true],
        [transpose(axis.matrix(nodes)), false],
      ] as const) {
        const found = values.slice();
        axis.transforms()[analyses ? "analyse" : "synthesise"](found, stride);
        expect(relativeDistance(found, applyAlongAxes([matrix, identity], values))).toBeLessThan(1e-13);
      }
    }),
    { seed: 1, numRuns: 80 },
  );
});

test.each([
  ["a rank of two", (x: number, y: number) => x * y + 1, 2],
  ["a smooth kernel", (x: number, y: number) => Math.exp(-((x - y) ** 2)), 2],
  ["a kink", (x: number, y: number) => Math.abs(x - y) + x, 1],
  ["zero", () => 0, 1],
])("compression keeps a matrix to rounding error: %s", (_, entry, factorCount) => {
  const n = 80;
  const values = Float64Array.from({ length: n * n }, (_, i) => entry(Math.floor(i / n) / n, (i % n) / n));
  const matrix = { rows: n, columns: n, values };
  const factors = compress(matrix);
  const x = noise(n);
  expect(factors).toHaveLength(factorCount);
  expect(
    relativeDistance(
      factors.reduce((v, factor) => applyToEach(factor, v), x),
      applyToEach(matrix, x),
    ),
  ).toBeLessThan(1e-13);
});
