import { pacemaker } from "../../common/pacemaker.js";
import { CompiledFunctional } from "../../functional/compiled.js";
import { formulate, type Objective, startingFields } from "../../functional/objective.js";
import { resample } from "../../numerics/interpolation.js";
import { coarsen } from "../../problem/coarsen.js";
import { Projection } from "../projection.js";
import { type Effort, type FixedPoint, fixedPoint } from "./fixed-point.js";

/** The coarse grid has at most about this many nodes, and steps at least twice as long. */
const COARSE_NODES = 5000;
const COARSE: Effort = { tolerance: 1e-5, mostSweeps: 100 };
const MOST_SWEEPS = 400;

function shapeOf({ problem: { grid } }: Objective): number[] {
  return [2, grid.times.length, ...grid.shape];
}

/** The equilibrium on a coarser grid, interpolated to this one. */
export interface CoarseEquilibrium {
  fields: Float64Array;
  /** Its steps over ours, along the axis where that is least. */
  ratio: number;
}

/** Undefined where the coarse grid is too coarse to have one. */
export async function coarseEquilibrium(
  objective: Objective,
  signal?: AbortSignal,
): Promise<CoarseEquilibrium | undefined> {
  const { problem, method } = objective;
  const { size, times, shape } = problem.grid;
  const ratio = Math.max(2, Math.round(((size * times.length) / COARSE_NODES) ** (1 / (shape.length + 1))));
  const coarse = formulate({ problem: coarsen(problem, ratio), method });
  const found = await fixedPoint(new CompiledFunctional(coarse), startingFields(coarse), COARSE, pacemaker(signal));
  if (found.gap > COARSE.tolerance) return undefined;
  const fields = resample(found.fields, shapeOf(coarse), shapeOf(objective));
  const ratios = [times.length, ...shape].map((nodes, axis) => (nodes - 1) / (shapeOf(coarse)[axis + 1] - 1));
  return { fields: new Projection(objective).project(fields), ratio: Math.min(...ratios) };
}

/** Where the descent for an equilibrium starts: at the fixed point of the two marches, which as a rule is the answer. */
export async function equilibriumStart(
  functional: CompiledFunctional,
  guess: Float64Array | undefined,
  tolerance: number,
  signal?: AbortSignal,
): Promise<Float64Array> {
  const from = (start: Float64Array): Promise<FixedPoint> =>
    fixedPoint(functional, start, { tolerance, mostSweeps: MOST_SWEEPS }, pacemaker(signal));
  const warm = guess && (await from(new Projection(functional.objective).project(guess.slice())));
  if (warm && warm.gap <= tolerance) return warm.fields;
  const cold = await from(startingFields(functional.objective));
  return (warm && warm.gap < cold.gap ? warm : cold).fields;
}
