import type { Point } from "../../functional/compiled.js";
import { equationStart, fieldIn, fieldOf, roleOf, U } from "../../functional/fields.js";
import { stepEnds } from "../../functional/time-scheme.js";
import type { Entries } from "../../numerics/banded-lu.js";
import { BandedLu } from "../../numerics/banded-lu.js";
import type { Lattice } from "../../numerics/lattice.js";
import { bandwidthOf, narrowOrder } from "../../numerics/lattice.js";
import { forEachEntry, matrixAt } from "../../numerics/stencil.js";
import { cheapestFactoring } from "../../numerics/stencil-solver.js";
import { multiplyBy, product } from "../../numerics/vectors.js";
import type { Problem } from "../../problem/problem.js";
import { March } from "../march.js";
import { DensityMarch } from "./density-march.js";

// Approximate inverses of the equations' Jacobian, without its integrals. They take residuals to changes of the state.

/** It overwrites its argument. */
export type ApproximateInverse = (residuals: Float64Array) => Float64Array;

/** A march inside a preconditioner need not be exact. */
const ROUGHLY = 1e-2;
/** Elimination may take this many multiplications, and its factors this many entries. */
const BUDGET = { multiplications: 4e9, entries: 5e7 };
/** One iteration with marches takes as long as this many multiplications for each unknown. */
const PER_ITERATION = 60;

/** u backwards in time, and then m forwards under it. Undefined if a march would be unstable. */
export function byMarches(point: Point): ApproximateInverse | undefined {
  const { objective } = point.functional;
  const { grid, populations } = objective.problem;
  const factoring = cheapestFactoring(grid, ROUGHLY);
  const values = populations.map((_, own) =>
    March.of(U, point.stencils()[fieldOf(own, U)][fieldOf(own, U)], objective, factoring),
  );
  const densities = DensityMarch.at(point, factoring);
  if (!densities || values.includes(undefined)) return undefined;
  return (state) => {
    for (const [own, march] of values.entries()) march?.solve(fieldIn(state, fieldOf(own, U), grid));
    densities.forward(state);
    return state;
  };
}

function latticeOf({ grid }: Problem): Lattice {
  return { shape: [grid.times.length, ...grid.shape], periodic: [false, ...grid.periodic] };
}

/** The time that elimination takes, in iterations with marches; infinite if it is beyond the budget. */
export function eliminationCost(problem: Problem): number {
  const [lattice, fields] = [latticeOf(problem), 2 * problem.populations.length];
  const [bandwidth, unknowns] = [fields * bandwidthOf(lattice), fields * product(lattice.shape)];
  const fits = unknowns * bandwidth ** 2 <= BUDGET.multiplications && 3 * unknowns * bandwidth <= BUDGET.entries;
  return fits ? bandwidth ** 2 / PER_ITERATION : Infinity;
}

/** All the fields at all times at once, by elimination within a band. Undefined if the matrix is singular. */
export function byElimination(point: Point): ApproximateInverse | undefined {
  const { objective, residualWeights } = point.functional;
  const { problem, thetas } = objective;
  const { grid } = problem;
  const [fields, perField] = [2 * problem.populations.length, grid.times.length * grid.size];
  // Rows without dimensions, so that pivots can be compared.
  const rowScales = residualWeights().map(Math.sqrt);
  const entries: Entries = (addAsGiven) => {
    const add = (row: number, column: number, value: number): void => {
      if (rowScales[column] > 0) addAsGiven(row, column, rowScales[row] * value);
    };
    for (const [row, rowScale] of rowScales.entries()) if (rowScale === 0) addAsGiven(row, row, 1);
    for (let step = 0; step < grid.steps; step++) {
      for (const { timeIndex, shares, rates } of stepEnds(grid, thetas, step)) {
        for (const [equation, blocks] of point.stencils().entries()) {
          const top = equationStart(equation, grid) + step * grid.size;
          const left = (field: number): number => field * perField + timeIndex * grid.size;
          for (let node = 0; node < grid.size; node++) add(top + node, left(equation) + node, rates[roleOf(equation)]);
          for (const [field, stencil] of blocks.entries())
            forEachEntry(matrixAt(stencil, step), (i, j, value) =>
              add(top + i, left(field) + j, shares[roleOf(field)] * value),
            );
        }
      }
    }
    for (const row of point.pointwiseRows()) {
      const start = row.block.start as number;
      // A target alone would leave the mean of u free.
      for (let node = 0; row.block.role === undefined && node < grid.size; node++)
        add(start + node, start + node, 1e-4);
      for (const { field, values } of row.slopes)
        for (const [node, value] of values.entries())
          add(start + node, field * perField + row.timeIndex * grid.size + node, value);
    }
  };
  const places = narrowOrder(latticeOf(problem));
  const order = new Int32Array(fields * perField).map(
    (_, i) => places[i % perField] * fields + Math.floor(i / perField),
  );
  const lu = new BandedLu(entries, order, true);
  if (!lu.factor()) return undefined;
  return (state) => {
    lu.solve(multiplyBy(state, rowScales));
    return state;
  };
}
