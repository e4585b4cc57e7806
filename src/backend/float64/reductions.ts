import * as tf from "@tensorflow/tfjs";
import { multiplyRows } from "../../numerics/matrix-product.js";
import { product } from "../../numerics/vectors.js";
import type { Kernel } from "./kernel.js";
import { permuter } from "./runs.js";

/** One number from the entries from..to. */
type Reduce = (values: Float64Array, from: number, to: number) => number;

/** Halving keeps the rounding error of a long sum logarithmic in its length. */
const pairwiseSum: Reduce = (values, from, to) => {
  if (to - from > 1024) {
    const middle = (from + to) >> 1;
    return pairwiseSum(values, from, middle) + pairwiseSum(values, middle, to);
  }
  // Four running sums hide the latency of addition. V8 would box them, were they declared by destructuring.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = from;
  for (; i + 3 < to; i += 4) {
    a += values[i];
    b += values[i + 1];
    c += values[i + 2];
    d += values[i + 3];
  }
  for (; i < to; i++) a += values[i];
  return a + b + (c + d);
};

function folding(combine: (a: number, b: number) => number, first: number): Reduce {
  return (values, from, to) => values.subarray(from, to).reduce((a, b) => combine(a, b), first);
}

/** Gives an array with its axes in this order, which may be the array itself. */
function reordering(shape: number[], order: number[]): (values: Float64Array) => Float64Array {
  const moved = order.filter((axis) => shape[axis] > 1);
  if (moved.every((axis, i) => i === 0 || axis > moved[i - 1])) return (values) => values;
  const copy = permuter(shape, order);
  return (values) => {
    const out = new Float64Array(values.length);
    copy(values, out);
    return out;
  };
}

function reduction(reduce: Reduce): Kernel<Partial<tf.SumAttrs & tf.MaxAttrs>> {
  return ([x], { axis, reductionIndices, keepDims }) => {
    const reduced = tf.util.parseAxisParam((axis ?? reductionIndices) as number[], x.shape);
    const kept = [...x.shape.keys()].filter((each) => !reduced.includes(each));
    const shape = keepDims ? x.shape.map((size, i) => (kept.includes(i) ? size : 1)) : kept.map((i) => x.shape[i]);
    const length = product(reduced.map((i) => x.shape[i]));
    const reorder = reordering(x.shape, [...kept, ...reduced]);
    return {
      form: "call",
      shape,
      dtype: x.dtype,
      run([input], out) {
        const values = reorder(input);
        for (let i = 0; i < out.length; i++) out[i] = reduce(values, i * length, (i + 1) * length);
      },
    };
  };
}

function scan(combine: (a: number, b: number) => number, first: number): Kernel<tf.CumsumAttrs> {
  return ([x], { axis, exclusive, reverse }) => {
    const [along] = tf.util.parseAxisParam(axis, x.shape);
    if (along !== x.shape.length - 1) {
      throw new Error("cumsum and cumprod work along the last axis only, as their gradients are wrong along others");
    }
    const length = x.shape[along];
    return {
      form: "call",
      shape: x.shape,
      dtype: x.dtype,
      run([values], out) {
        for (let start = 0; start < out.length; start += length) {
          for (let i = 0, total = first; i < length; i++) {
            const p = start + (reverse ? length - 1 - i : i);
            const next = combine(total, values[p]);
            out[p] = exclusive ? total : next;
            total = next;
          }
        }
      },
    };
  };
}

export const REDUCTION_KERNELS: Record<string, Kernel> = {
  Sum: reduction(pairwiseSum),
  Mean: reduction((values, from, to) => pairwiseSum(values, from, to) / (to - from)),
  Prod: reduction(folding((a, b) => a * b, 1)),
  Max: reduction(folding(Math.max, -Infinity)),
  Min: reduction(folding(Math.min, Infinity)),
  Any: reduction(folding(Math.max, 0)),
  All: reduction(folding(Math.min, 1)),
  Cumsum: scan((a, b) => a + b, 0),
  Cumprod: scan((a, b) => a * b, 1),

  BatchMatMul: ([a, b], { transposeA, transposeB }: tf.BatchMatMulAttrs) => {
    if (a.shape.length !== 2 || b.shape.length !== 2) throw new Error("The float64 backend multiplies matrices only.");
    const [rows, depth] = transposeA ? a.shape.toReversed() : a.shape;
    if (b.shape[transposeB ? 1 : 0] !== depth) throw new Error(`Cannot multiply [${a.shape}] by [${b.shape}].`);
    const left = reordering(a.shape, transposeA ? [1, 0] : [0, 1]);
    const right = reordering(b.shape, transposeB ? [0, 1] : [1, 0]);
    return {
      form: "call",
      shape: [rows, product(b.shape) / depth],
      dtype: "float32",
      run: (inputs, out) => multiplyRows(left(inputs[0]), right(inputs[1]), depth, out),
    };
  },
};
