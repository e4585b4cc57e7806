import type { Objective } from "../../functional/objective.js";
import { bandwidthOf } from "../../numerics/lattice.js";
import { product } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import { isAtRest } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";

/** How much a preconditioner takes on. */
export interface Plan {
  /** The number of smooth modes along each axis. */
  counts: number[];
  /** Whether it marches the density. */
  marches: boolean;
}

/**
 * A grid with at most `allModes` nodes at a time has them all in the smooth block. Otherwise the block starts with
 * `counts` modes along each axis, in one, two and three dimensions. Surveys weigh the nodes very unevenly, and need more.
 */
const FIRST_BLOCK = { usual: { allModes: 36, counts: [8, 6, 4] }, surveys: { allModes: 64, counts: [32, 7, 4] } };
/** The smooth block may take this many multiplications to factor. */
const FACTOR_BUDGET = 1e10;
/** Its tables of products of modes, and the march's factors, may have this many entries. */
const ENTRY_BUDGET = { table: 1e7, march: 4e7 };
/** Factoring does about this many multiplications, per node, in the time of one iteration of conjugate gradients. */
const PER_ITERATION = { block: 600, march: 300 };
/** Assembling a block takes as long as factoring it when it has this many modes. */
const ASSEMBLY_MODES = 60;
/** Iterations that are always worth trying. */
const LEAST_PATIENCE = 20;

/** This and the next are times to factor, in iterations. */
function blockCost({ size }: Grid, counts: number[]): number {
  const modes = product(counts);
  return (16 * modes ** 2 * (modes + ASSEMBLY_MODES)) / (size * PER_ITERATION.block);
}

/** At most all the modes of each axis, and on a circle each cosine with its sine. */
function withPairs({ shape, periodic }: Grid, counts: number[]): number[] {
  return counts.map((count, axis) => Math.min(shape[axis], periodic[axis] ? count | 1 : count));
}

function marchCost(grid: Grid): number {
  return bandwidthOf(grid) ** 2 / PER_ITERATION.march;
}

export function firstPlan({ problem: { grid, question, populations } }: Objective): Plan {
  const { shape, size } = grid;
  const { allModes, counts } = question === "history" ? FIRST_BLOCK.surveys : FIRST_BLOCK.usual;
  const perAxis = size <= allModes ? size : counts[shape.length - 1];
  return {
    counts: withPairs(
      grid,
      shape.map(() => perAxis),
    ),
    marches: marchCost(grid) < 3 && marchFits(grid, populations.length),
  };
}

function marchFits(grid: Grid, populations: number): boolean {
  return !isAtRest(grid) && 2 * bandwidthOf(grid) * grid.size * grid.times.length * populations <= ENTRY_BUDGET.march;
}

/**
 * The next stronger plan that fits the budgets, and the iterations after which a solve has cost as much as it would.
 */
export function nextPlan({ grid, populations }: Problem, plan: Plan): { plan: Plan; patience: number } | undefined {
  const { shape, times } = grid;
  const { counts, marches } = plan;
  if (product(counts) === grid.size) return undefined;
  if (!marches && marchFits(grid, populations.length))
    return { plan: { counts, marches: true }, patience: LEAST_PATIENCE + marchCost(grid) };
  const affordable = (wider: number[]): boolean =>
    16 * times.length * (populations.length * product(wider)) ** 3 <= FACTOR_BUDGET &&
    wider.every((count, axis) => count ** 2 * shape[axis] <= ENTRY_BUDGET.table);
  const doubled = withPairs(
    grid,
    counts.map((count) => Math.ceil(count * 2 ** (1 / shape.length))),
  );
  // With every mode the block is exact, which is worth a longer stride.
  const wider = (grid.size <= 2 * product(doubled) ? [shape, doubled] : [doubled]).find(affordable);
  if (!wider) return undefined;
  // The more axes share the added modes, the less finely they resolve the fields, and the less they repay.
  const discount = wider === shape ? 1 : shape.length ** 2;
  return { plan: { counts: wider, marches }, patience: LEAST_PATIENCE + discount * blockCost(grid, wider) };
}
