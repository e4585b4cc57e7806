import { createGrid } from "../problem/grid.js";
import { nest, sample, spaceCoordinates, spaceTimeCoordinates } from "../problem/sample.js";
import type { FunctionSpec, NodeValues, ProblemSpec } from "../problem/spec.js";
import type { Fields } from "../solver/types.js";

/** Node values as one list, the last axis varying fastest. */
export function flatten(values: NodeValues): Float64Array {
  return Float64Array.from((values as unknown[]).flat(Number.POSITIVE_INFINITY) as number[]);
}

/** Flat values on the problem's whole grid, as `[t][x]`. */
export function nestField(values: Float64Array, { grid }: ProblemSpec): NodeValues[] {
  return nest(values, [grid.time, ...grid.space]) as NodeValues[];
}

/** The names of what a problem gives of u and of m. */
export function dataNames({ terminal }: ProblemSpec): ["u0" | "terminal", "m0"] {
  return [terminal === undefined ? "u0" : "terminal", "m0"];
}

export function dataAtNodes(problem: ProblemSpec, name: "u0" | "terminal" | "m0"): Float64Array {
  return sample(name, problem[name] ?? 0, spaceCoordinates(createGrid(problem)));
}

/** A true solution given as functions of x and t, on the problem's grid. */
export function sampleTruth(truth: Record<keyof Fields, FunctionSpec>, problem: ProblemSpec): Fields {
  const coordinates = spaceTimeCoordinates(createGrid(problem));
  const field = (name: keyof Fields): NodeValues[] =>
    nestField(sample(`truth.${name}`, truth[name], coordinates), problem);
  return { u: field("u"), m: field("m") };
}

/** The forecast that nothing changes. */
export function heldConstant(problem: ProblemSpec): Fields {
  const [u, m] = dataNames(problem).map((name): NodeValues[] =>
    new Array(problem.grid.time).fill(nest(dataAtNodes(problem, name), problem.grid.space)),
  );
  return { u, m };
}
