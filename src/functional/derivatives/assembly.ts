import type { Stencil } from "../../numerics/stencil.js";
import { addScaled, isUniform } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";

/** A place in a node's neighbourhood: 0 is the node itself, and then come its neighbours in their usual order. */
export type Place = number;
export const HERE: Place = 0;

/** out[p + shift] += values[p] for each p whose position along an axis is in [from, to). */
function addWhere(
  out: Float64Array,
  values: Float64Array,
  shift: number,
  stride: number,
  nodes: number,
  from: number,
  to: number,
): void {
  for (let line = 0; line < values.length; line += stride * nodes) {
    for (let p = line + from * stride, end = line + to * stride; p < end; p++) out[p + shift] += values[p];
  }
}

/**
 * Adds each node's value to the entry of a matrix whose row and column are at these places in its neighbourhood. They
 * are the same, or one is the node itself. Zeros leave an absent matrix, or its absent bands, absent.
 */
export function addEntries(
  matrix: Stencil | undefined,
  values: Float64Array,
  [row, column]: [Place, Place],
  { shape, strides }: Grid,
): Stencil | undefined {
  if (values[0] === 0 && isUniform(values)) return matrix;
  const zeros = (): Float64Array => new Float64Array(values.length);
  const { centre, bands } = matrix ?? { centre: zeros(), bands: [] };
  const place = Math.max(row, column);
  if (place === HERE) return { centre: addScaled(centre, 1, values), bands };
  if (row !== column && bands.length === 0) {
    bands.push(...strides.map((stride) => ({ stride, forward: zeros(), backward: zeros() })));
  }
  const axis = (place - 1) >> 1;
  const [stride, nodes] = [strides[axis], shape[axis]];
  // Nodes before the turn look up the axis and the rest look down it, as the walls are mirrors.
  const turn = place % 2 === 1 ? 1 : nodes - 1;
  if (row === column) {
    addWhere(centre, values, stride, stride, nodes, 0, turn);
    addWhere(centre, values, -stride, stride, nodes, turn, nodes);
  } else {
    const { forward, backward } = bands[axis];
    addWhere(row === HERE ? forward : backward, values, 0, stride, nodes, 0, turn);
    addWhere(row === HERE ? backward : forward, values, -stride, stride, nodes, turn, nodes);
  }
  return { centre, bands };
}
