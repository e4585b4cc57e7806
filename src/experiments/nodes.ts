import { repeatInto } from "../numerics/vectors.js";
import { createGrid } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";
import { discretise } from "../problem/problem.js";
import { nestOn, sample, spaceTimeCoordinates } from "../problem/sample.js";
import type { FunctionSpec, GeneralSpec, NodeValues } from "../problem/spec.js";
import type { Fields } from "../solver/types.js";

/** Node values as one list, the last axis varying fastest. */
export function flatten(values: NodeValues): Float64Array {
  return Float64Array.from((values as unknown[]).flat(Number.POSITIVE_INFINITY) as number[]);
}

/** A true solution given as functions of x and t, on the problem's grid. */
export function sampleTruth(truth: Record<keyof Fields, FunctionSpec>, problem: GeneralSpec): Fields {
  const grid = createGrid(problem);
  const field = (name: keyof Fields): NodeValues[] =>
    nestOn(grid, sample(`truth.${name}`, truth[name], spaceTimeCoordinates(grid)));
  return { u: field("u"), m: field("m") };
}

/** Each population's data, held constant in time, one field after another. */
export function heldFields({ grid, populations }: Problem): Float64Array[] {
  return populations
    .flatMap(({ u0, terminal, m0 }) => [u0 ?? terminal ?? m0.map(() => 0), m0])
    .map((values) => repeatInto(new Float64Array(grid.times.length * grid.size), values));
}

/** The forecast that nothing changes, for the first population. */
export function heldConstant(spec: GeneralSpec): Fields {
  const problem = discretise(spec);
  const [u, m] = heldFields(problem).map((field) => nestOn(problem.grid, field));
  return { u, m };
}
