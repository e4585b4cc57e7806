// Long arrays take other loops than short ones, so each length is checked against the definition.
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/common/random.js";
import { minimalResidual } from "../../src/numerics/gmres.js";
import { Tridiagonal } from "../../src/numerics/tridiagonal.js";
import * as vectors from "../../src/numerics/vectors.js";

const { normal } = seededRandom(5);
const noise = (length: number) => Float64Array.from({ length }, normal);
const lengths = fc.oneof(fc.integer({ min: 1, max: 130 }), fc.integer({ min: 2040, max: 4200 }));
const total = (values: Float64Array) => values.reduce((a, b) => a + b);

test("a map gives the very numbers of its formula, and touches nothing beside its target", () => {
  fc.assert(
    fc.property(lengths, (length) => {
      const [whole, a, b] = [noise(length + 2), noise(length), noise(length)];
      const cases: [(target: Float64Array) => unknown, (entry: number, i: number) => number][] = [
        [(target) => vectors.addScaled(target, 0.3, a), (entry, i) => entry + 0.3 * a[i]],
        [(target) => vectors.combine(target, 0.7, 0.3, a), (entry, i) => 0.7 * entry + 0.3 * a[i]],
        [(target) => vectors.addProducts(target, a, b, 0.3), (entry, i) => entry + 0.3 * a[i] * b[i]],
        [(target) => vectors.addConstant(target, 0.3), (entry) => entry + 0.3],
        [(target) => vectors.scale(target, 0), (entry) => entry * 0],
        [(target) => vectors.multiplyBy(target, a), (entry, i) => entry * a[i]],
      ];
      for (const [change, formula] of cases) {
        const found = whole.slice();
        change(found.subarray(1, -1));
        const wrong = found.findIndex(
          (value, i) => !Object.is(value, i === 0 || i > length ? whole[i] : formula(whole[i], i - 1)),
        );
        expect(wrong).toBe(-1);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("a sum counts every entry once, and a NaN anywhere shows", () => {
  fc.assert(
    fc.property(lengths, fc.nat(), (length, place) => {
      const [a, b, c] = [noise(length), noise(length), noise(length)];
      expect(vectors.sum(a)).toBeCloseTo(total(a), 10);
      expect(vectors.dot(a, b)).toBeCloseTo(total(a.map((value, i) => value * b[i])), 10);
      expect(vectors.weightedDot(a, b, c)).toBeCloseTo(total(a.map((value, i) => value * b[i] * c[i])), 10);
      expect(vectors.largestMagnitude(a.with(place % length, -9))).toBe(9);
      for (const fold of [vectors.sum, vectors.norm, vectors.largestMagnitude])
        expect(fold(a.with(place % length, Number.NaN))).toBeNaN();
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("tridiagonal lines along any axis solve their system and the transposed one", () => {
  const size = (min: number, max: number) => fc.integer({ min, max });
  fc.assert(
    fc.property(size(1, 4), size(2, 120), size(1, 5), (blocks, nodes, stride) => {
      const length = blocks * nodes * stride;
      const [before, centre, after, expected] = [noise(length), noise(length), noise(length), noise(length)];
      const [b, transposed] = [0, 1].map(() => expected.map((value, p) => value * (1 + 0.1 * centre[p])));
      for (let p = 0; p < length; p++) {
        const node = Math.floor(p / stride) % nodes;
        for (const [step, entries] of [[-1, before] as const, [1, after] as const]) {
          if (node + step < 0 || node + step === nodes) continue;
          b[p] += 0.1 * entries[p] * expected[p + step * stride];
          transposed[p + step * stride] += 0.1 * entries[p] * expected[p];
        }
      }
      const lines = new Tridiagonal(before, centre, after, 0.1, nodes, stride);
      lines.solve(b);
      lines.solveTransposed(transposed);
      for (const found of [b, transposed]) expect(vectors.relativeDistance(found, expected)).toBeLessThan(1e-13);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("GMRES solves beyond its memory, in arrays that an earlier solve has used", () => {
  const diagonal = noise(200).map((value) => 1 + 10 * Math.abs(value));
  const system = {
    multiply: (x: Float64Array, out: Float64Array) => vectors.multiplyBy(vectors.repeatInto(out, x), diagonal),
    precondition: (residual: Float64Array, out: Float64Array) => vectors.repeatInto(out, residual),
  };
  const rooms: Float64Array[] = [];
  for (const expected of [noise(200), noise(200)]) {
    const x = vectors.multiplyBy(expected.slice(), diagonal);
    expect(minimalResidual(system, x, { tolerance: 1e-10, mostIterations: 200, memory: 3 }, rooms)).toBe(true);
    expect(vectors.relativeDistance(x, expected)).toBeLessThan(1e-8);
  }
  expect(rooms).toHaveLength(9);
});
