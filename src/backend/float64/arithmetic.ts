import * as tf from "@tensorflow/tfjs";
import { multiplyRows } from "../../numerics/matrix.js";
import { product } from "../../numerics/vectors.js";
import { broadcast, permute } from "./layout.js";
import type { Binary, Kernel, Unary } from "./storage.js";

/**
 * A loop over whole arrays. Each operation has a loop of its own, since one shared loop with a callback runs
 * several times slower. An operand's step is 1, or 0 for a scalar.
 */
type BinaryLoop = (out: Float64Array, a: Float64Array, stepA: number, b: Float64Array, stepB: number) => void;

function binary(loop: BinaryLoop): Kernel<Binary> {
  return (backend, { a, b }) => {
    const shape = tf.backend_util.assertAndGetBroadcastShape(a.shape, b.shape);
    const operand = (x: tf.TensorInfo): [Float64Array, number] => {
      const values = backend.values(x);
      return values.length === 1 ? [values, 0] : [broadcast(values, x.shape, shape), 1];
    };
    const [info, out] = backend.output(shape, a.dtype);
    loop(out, ...operand(a), ...operand(b));
    return info;
  };
}

function unary(loop: (out: Float64Array, x: Float64Array) => void): Kernel<Unary> {
  return (backend, { x }) => {
    const [info, out] = backend.output(x.shape, x.dtype);
    loop(out, backend.values(x));
    return info;
  };
}

/** For operations that only optimizers use, where speed matters less. */
function mapped(operation: (x: number) => number): Kernel<Unary> {
  return unary((out, x) => out.set(x.map(operation)));
}

function zipped(operation: (a: number, b: number) => number): Kernel<Binary> {
  return binary((out, a, stepA, b, stepB) => out.set(out.map((_, i) => operation(a[i * stepA], b[i * stepB]))));
}

/** Halving keeps the rounding error of a long sum logarithmic in its length. */
function pairwiseSum(values: Float64Array, from: number, to: number): number {
  if (to - from > 256) {
    const middle = (from + to) >> 1;
    return pairwiseSum(values, from, middle) + pairwiseSum(values, middle, to);
  }
  let sum = 0;
  for (let i = from; i < to; i++) sum += values[i];
  return sum;
}

export const ARITHMETIC_KERNELS: Record<string, Kernel> = {
  Add: binary((out, a, stepA, b, stepB) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i * stepA] + b[i * stepB];
  }),
  Sub: binary((out, a, stepA, b, stepB) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i * stepA] - b[i * stepB];
  }),
  Multiply: binary((out, a, stepA, b, stepB) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i * stepA] * b[i * stepB];
  }),
  Neg: unary((out, x) => {
    for (let i = 0; i < out.length; i++) out[i] = -x[i];
  }),
  Square: unary((out, x) => {
    for (let i = 0; i < out.length; i++) out[i] = x[i] * x[i];
  }),
  RealDiv: zipped((a, b) => a / b),
  Maximum: zipped(Math.max),
  Pow: zipped(Math.pow),
  Abs: mapped(Math.abs),
  Sqrt: mapped(Math.sqrt),
  Exp: mapped(Math.exp),
  Log: mapped(Math.log),
  ZerosLike: unary((out) => out.fill(0)),
  OnesLike: unary((out) => out.fill(1)),

  Fill: (backend, _, { shape, value, dtype }: tf.FillAttrs) => {
    const [info, out] = backend.output(shape, dtype);
    out.fill(Number(value));
    return info;
  },

  Sum: (backend, { x }: Unary, { axis, keepDims }: tf.SumAttrs) => {
    const summed = tf.util.parseAxisParam(axis, x.shape);
    const kept = [...x.shape.keys()].filter((each) => !summed.includes(each));
    const values = permute(backend.values(x), x.shape, [...kept, ...summed]);
    const shape = keepDims ? x.shape.map((size, i) => (kept.includes(i) ? size : 1)) : kept.map((i) => x.shape[i]);
    const [info, out] = backend.output(shape, x.dtype);
    const run = values.length / out.length;
    for (let i = 0; i < out.length; i++) out[i] = pairwiseSum(values, i * run, (i + 1) * run);
    return info;
  },

  BatchMatMul: (backend, { a, b }: Binary, { transposeA, transposeB }: tf.BatchMatMulAttrs) => {
    if (a.shape.length !== 2 || b.shape.length !== 2) throw new Error("The float64 backend multiplies matrices only.");
    const [rows, depth] = transposeA ? a.shape.toReversed() : a.shape;
    const columns = product(b.shape) / depth;
    if (b.shape[transposeB ? 1 : 0] !== depth) throw new Error(`Cannot multiply [${a.shape}] by [${b.shape}].`);
    const left = permute(backend.values(a), a.shape, transposeA ? [1, 0] : [0, 1]);
    const right = permute(backend.values(b), b.shape, transposeB ? [0, 1] : [1, 0]);
    const [info, out] = backend.output([rows, columns]);
    multiplyRows(left, right, depth, out);
    return info;
  },
};
