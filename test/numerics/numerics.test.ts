import fc from "fast-check";
import { expect, test } from "vitest";
import { assembleKernel } from "../../scripts/simd/kernel.js";
import { seededRandom } from "../../src/common/random.js";
import { BandedMatrix } from "../../src/numerics/banded.js";
import { BandedLu } from "../../src/numerics/banded-lu.js";
import { conjugateGradients } from "../../src/numerics/conjugate-gradients.js";
import { CosineBasis } from "../../src/numerics/cosine-basis.js";
import { compress } from "../../src/numerics/low-rank.js";
import { applyToEach, plainMultiplyRows, transpose } from "../../src/numerics/matrix.js";
import { simdMultiplyRows } from "../../src/numerics/simd.js";
import { SIMD_BINARY } from "../../src/numerics/simd-binary.js";
import { multiplyBy, relativeDistance } from "../../src/numerics/vectors.js";
import { createGrid } from "../../src/problem/grid.js";

const { normal } = seededRandom(3);
const noise = (length: number) => Float64Array.from({ length }, normal);
const size = (max: number) => fc.integer({ min: 1, max });

test("the committed SIMD binary is the one its source assembles to", async () => {
  expect(SIMD_BINARY).toBe(await assembleKernel());
});

test("the SIMD product equals the plain one for every shape", () => {
  const simd = simdMultiplyRows();
  fc.assert(
    fc.property(size(13), size(13), size(900), (rows, columns, depth) => {
      const [a, b] = [noise(rows * depth), noise(columns * depth)];
      const plain = plainMultiplyRows(a, b, depth, new Float64Array(rows * columns));
      expect(relativeDistance(simd?.(a, b, depth, noise(rows * columns)) as Float64Array, plain)).toBeLessThan(1e-12);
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

test("a banded LU solves its system and the transposed one, and refuses a small pivot", () => {
  fc.assert(
    fc.property(size(40), size(12), (n, bandwidth) => {
      const dense = { rows: n, columns: n, values: new Float64Array(n * n) };
      const matrix = new BandedLu(n, bandwidth);
      for (let i = 0; i < n; i++) {
        for (let j = Math.max(0, i - bandwidth); j <= Math.min(n - 1, i + bandwidth); j++)
          matrix.values[matrix.rowStart(i) + j] = dense.values[i * n + j] = i === j ? 4 * bandwidth + 4 : normal();
      }
      const expected = noise(n);
      const [x, y] = [applyToEach(dense, expected), applyToEach(transpose(dense), expected)];
      expect(matrix.factor(0.1)).toBe(true);
      matrix.solve(x);
      matrix.solveTransposed(y);
      expect(Math.max(relativeDistance(x, expected), relativeDistance(y, expected))).toBeLessThan(1e-12);
      matrix.values.fill(0.05);
      expect(matrix.factor(0.1)).toBe(false);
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

test("the cosine basis is orthonormal under trapezoid weights", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 2, max: 9 }), { minLength: 1, maxLength: 3 }), (space) => {
      const grid = createGrid({ horizon: 1, grid: { space, time: 2 } });
      const basis = new CosineBasis(grid.shape, grid.spacings);
      const amplitudes = noise(3 * grid.size);
      const back = basis.analyse(multiplyBy(basis.synthesise(amplitudes), grid.cells));
      expect(relativeDistance(back, amplitudes)).toBeLessThan(1e-13);
    }),
    { seed: 1, numRuns: 30 },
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
