import type { Node } from "../../backend/graph/node.js";
import { slopes } from "../../backend/graph/tangent.js";
import { multiplyBy, scale } from "../../numerics/vectors.js";
import type { Problem } from "../../problem/problem.js";
import type { Block } from "../blocks.js";
import { fieldsOf } from "../fields.js";
import { BLOCK_LABELS } from "../tensors/functional.js";
import type { Moment } from "../time-scheme.js";
import type { Arguments, FunctionalGraph } from "./graph.js";

/** A row of a pointwise block, linearised: Σ slopes · field at one moment, with a weight for its square at each node. */
export interface PointwiseRow extends Moment {
  block: Block;
  weights: Float64Array;
  slopes: { field: number; values: Float64Array }[];
}

/** Σ weights · a · b for two fields at one moment: a pointwise part of half the Hessian. `column` is not after `field`. */
export interface Fit extends Moment {
  field: number;
  column: number;
  weights: Float64Array;
}

/** The rows of the blocks that have `moments`. What they owe to sums over space is left out. */
export function pointwiseRows(
  graph: FunctionalGraph,
  blocks: Block[],
  problem: Problem,
  given: Arguments,
): PointwiseRow[] {
  const { cells, size } = problem.grid;
  const reads = blocks.flatMap(({ moments }, block) =>
    (moments ? fieldsOf(problem) : []).flatMap((field) => {
      const mark = graph.marks.get(BLOCK_LABELS.read(block, field));
      return mark ? [{ block, field, mark }] : [];
    }),
  );
  if (reads.length === 0) return [];
  const nodes = (): Node[] => reads.map(({ block, mark }) => slopes([graph.residuals[block]], mark)[0]);
  const found = graph
    .run("pointwise slopes", nodes, given)
    .map((values, i) => ({ block: reads[i].block, field: reads[i].field, values: values.slice() }));
  return blocks.flatMap((block, index) => {
    const own = found.filter((read) => read.block === index);
    if (!block.moments || !(block.weights[0] > 0)) return [];
    const weights = cells.map((_, node) => block.weights[0] * (block.measure?.[node] ?? 1));
    return block.moments.map(({ timeIndex, later }, row) => ({
      timeIndex,
      later,
      block,
      weights,
      slopes: own.map(({ field, values }) => ({ field, values: values.subarray(row * size, (row + 1) * size) })),
    }));
  });
}

/** Gauss-Newton's matrix for a row, times a factor. */
export function fitsOfRow({ timeIndex, later, weights, slopes }: PointwiseRow, factor: number): Fit[] {
  return slopes.flatMap((a, i) =>
    slopes.slice(0, i + 1).map((b) => {
      const products = scale(multiplyBy(multiplyBy(weights.slice(), a.values), b.values), factor);
      return { timeIndex, later, field: a.field, column: b.field, weights: products };
    }),
  );
}
