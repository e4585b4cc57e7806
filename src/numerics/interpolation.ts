import { product, subtractMultiple } from "./vectors.js";

const POINTS = 4;

/** Resamples the middle axis of [outer][from][inner] values. */
function resampleAxis(values: Float64Array, from: number, to: number, inner: number): Float64Array {
  const outer = values.length / (from * inner);
  const out = new Float64Array(outer * to * inner);
  const points = Math.min(POINTS, from);
  for (let j = 0; j < to; j++) {
    const position = (j * (from - 1)) / (to - 1);
    const first = Math.max(0, Math.min(from - points, Math.floor(position) - 1));
    for (let i = first; i < first + points; i++) {
      let weight = 1;
      for (let k = first; k < first + points; k++) if (k !== i) weight *= (position - k) / (i - k);
      for (let line = 0; weight !== 0 && line < outer; line++) {
        subtractMultiple(out, (line * to + j) * inner, -weight, values, (line * from + i) * inner, inner);
      }
    }
  }
  return out;
}

/** Values at evenly spaced nodes of a box, interpolated by cubics to other numbers of nodes. */
export function resample(values: Float64Array, from: readonly number[], to: readonly number[]): Float64Array {
  return from.reduceRight(
    (current, nodes, axis) =>
      nodes === to[axis] ? current : resampleAxis(current, nodes, to[axis], product(to.slice(axis + 1))),
    values.slice() as Float64Array,
  );
}
