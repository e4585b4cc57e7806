import { CompiledFunctional } from "../../functional/compiled.js";
import { regridState } from "../../functional/fields.js";
import type { Objective } from "../../functional/objective.js";
import { formulate } from "../../functional/objective.js";
import { product } from "../../numerics/vectors.js";
import { coarsen } from "../../problem/coarsen.js";
import type { Problem } from "../../problem/problem.js";
import { quietRun } from "../descent.js";
import { Projection } from "../projection.js";
import { EquilibriumSearch } from "./search.js";

/** The coarse grid has at most about this many nodes, and steps at least twice as long. */
const COARSE_NODES = 5000;
/** What a coarse solve may spend, and how well it must meet its equations. */
const EFFORT = { maxIterations: 150, tolerance: 1e-5 };

/** The equilibrium on a coarser grid, interpolated to this one. */
export interface CoarseEquilibrium {
  fields: Float64Array;
  /** Its steps over ours, along the axis where that is least. */
  ratio: number;
}

/** The one `near` some fields, if given. Undefined where the coarse grid is too coarse to have one. */
export async function coarseEquilibrium(
  objective: Objective,
  signal?: AbortSignal,
  near?: Float64Array,
): Promise<CoarseEquilibrium | undefined> {
  const { problem, method } = objective;
  const sizesOf = ({ grid }: Problem): number[] =>
    [grid.times, ...grid.axes].map(({ length }) => length).filter((nodes) => nodes > 1);
  const sizes = sizesOf(problem);
  const coarse = coarsen(problem, Math.max(2, Math.round((product(sizes) / COARSE_NODES) ** (1 / sizes.length))));
  const search = new EquilibriumSearch(
    new CompiledFunctional(formulate({ problem: coarse, method })),
    await quietRun({ ...EFFORT, signal }),
  );
  const { ending } = await search.find(near && regridState(near, problem, coarse), false);
  if (ending.status !== "converged") return undefined;
  const fields = new Projection(objective, false).project(regridState(ending.point.fields, coarse, problem));
  return { fields, ratio: Math.min(...sizesOf(coarse).map((nodes, axis) => (sizes[axis] - 1) / (nodes - 1))) };
}
