import * as tf from "@tensorflow/tfjs";
import { product } from "../../numerics/vectors.js";
import type { Kernel, Outline } from "./kernel.js";
import { broadcastView, type Runs, runsOver } from "./runs.js";

const ONE_RUN = Int32Array.of(0);

function broadcast(inputs: Outline[]): Runs & { shape: number[] } {
  const shape = inputs.map((each) => each.shape).reduce(tf.backend_util.assertAndGetBroadcastShape);
  const length = product(shape);
  const sizes = inputs.map((each) => product(each.shape));
  // Most operands are whole arrays or scalars, and planning those must cost little.
  if (sizes.every((size) => size === length || size === 1)) {
    return { shape, length, starts: [ONE_RUN, ONE_RUN], steps: sizes.map((size) => (size === 1 ? 0 : 1)) };
  }
  const views = inputs.map((each) => broadcastView(each.shape, shape.length));
  return { shape, ...runsOver(shape, views) };
}

/**
 * out[from..to] from the entries of a and b that start at p and q. The operations that J spends its time in have a
 * loop each, since one shared loop with a callback runs several times slower.
 */
type BinaryLoop = (
  out: Float64Array,
  from: number,
  to: number,
  a: Float64Array,
  p: number,
  stepA: number,
  b: Float64Array,
  q: number,
  stepB: number,
) => void;

function binary(loop: BinaryLoop, dtype?: tf.DataType): Kernel {
  return (inputs) => {
    const { shape, length, starts, steps } = broadcast(inputs);
    return {
      outputs: [{ shape, dtype: dtype ?? inputs[0].dtype }],
      run(operands, outputs) {
        for (let run = 0, from = 0; run < starts[0].length; run++, from += length) {
          loop(
            outputs[0],
            from,
            from + length,
            operands[0],
            starts[0][run],
            steps[0],
            operands[1],
            starts[1][run],
            steps[1],
          );
        }
      },
    };
  };
}

function unary(loop: (out: Float64Array, x: Float64Array) => void, dtype?: tf.DataType): Kernel {
  return ([x]) => ({
    outputs: [{ shape: x.shape, dtype: dtype ?? x.dtype }],
    run: (inputs, outputs) => loop(outputs[0], inputs[0]),
  });
}

function mapped(operation: (x: number) => number | boolean, dtype?: tf.DataType): Kernel {
  return unary((out, x) => {
    for (let i = 0; i < out.length; i++) out[i] = operation(x[i]) as number;
  }, dtype);
}

function zipped(operation: (a: number, b: number) => number | boolean, dtype?: tf.DataType): Kernel {
  return binary((out, from, to, a, p, stepA, b, q, stepB) => {
    for (let i = from; i < to; i++, p += stepA, q += stepB) out[i] = operation(a[p], b[q]) as number;
  }, dtype);
}

/** A kernel whose function depends on its attributes. */
function mappedWith<Attributes>(operation: (x: number, attributes: Attributes) => number): Kernel<Attributes> {
  return (inputs, attributes) => mapped((x) => operation(x, attributes))(inputs, undefined as never);
}

const FROM_MATH = [
  ...["Abs", "Sign", "Floor", "Ceil", "Sqrt", "Exp", "Expm1", "Log", "Log1p"],
  ...["Sin", "Cos", "Tan", "Asin", "Acos", "Atan", "Sinh", "Cosh", "Tanh", "Asinh", "Acosh", "Atanh"],
];

export const ELEMENTWISE_KERNELS: Record<string, Kernel> = {
  Add: binary((out, from, to, a, p, stepA, b, q, stepB) => {
    for (let i = from; i < to; i++, p += stepA, q += stepB) out[i] = a[p] + b[q];
  }),
  Sub: binary((out, from, to, a, p, stepA, b, q, stepB) => {
    for (let i = from; i < to; i++, p += stepA, q += stepB) out[i] = a[p] - b[q];
  }),
  Multiply: binary((out, from, to, a, p, stepA, b, q, stepB) => {
    for (let i = from; i < to; i++, p += stepA, q += stepB) out[i] = a[p] * b[q];
  }),
  Neg: unary((out, x) => {
    for (let i = 0; i < out.length; i++) out[i] = -x[i];
  }),
  Square: unary((out, x) => {
    for (let i = 0; i < out.length; i++) out[i] = x[i] * x[i];
  }),

  ...Object.fromEntries(FROM_MATH.map((name) => [name, mapped(Math[name.toLowerCase() as "abs"])])),
  Reciprocal: mapped((x) => 1 / x),
  Rsqrt: mapped((x) => 1 / Math.sqrt(x)),
  Round: mapped((x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x))),
  Sigmoid: mapped((x) => 1 / (1 + Math.exp(-x))),
  Softplus: mapped((x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)))),
  Relu: mapped((x) => Math.max(x, 0)),
  Relu6: mapped((x) => Math.min(Math.max(x, 0), 6)),
  Elu: mapped((x) => (x >= 0 ? x : Math.expm1(x))),
  EluGrad: zipped((dy, y) => (y >= 0 ? dy : dy * (y + 1))),
  LeakyRelu: mappedWith((x, { alpha }: tf.LeakyReluAttrs) => (x >= 0 ? x : alpha * x)),
  Step: mappedWith((x, { alpha }: tf.StepAttrs) => (x > 0 ? 1 : x <= 0 ? alpha : x)),
  ClipByValue: mappedWith((x, limits: tf.ClipByValueAttrs) =>
    Math.min(Math.max(x, limits.clipValueMin), limits.clipValueMax),
  ),
  ZerosLike: unary((out) => out.fill(0)),
  OnesLike: unary((out) => out.fill(1)),

  RealDiv: zipped((a, b) => a / b),
  FloorDiv: zipped((a, b) => Math.floor(a / b)),
  Mod: zipped((a, b) => a - b * Math.floor(a / b)),
  Pow: zipped((a, b) => (b === 1 ? a : b === 2 ? a * a : a ** b)),
  Maximum: zipped(Math.max),
  Minimum: zipped(Math.min),
  Atan2: zipped(Math.atan2),
  SquaredDifference: zipped((a, b) => (a - b) ** 2),

  Equal: zipped((a, b) => a === b, "bool"),
  NotEqual: zipped((a, b) => a !== b, "bool"),
  Less: zipped((a, b) => a < b, "bool"),
  LessEqual: zipped((a, b) => a <= b, "bool"),
  Greater: zipped((a, b) => a > b, "bool"),
  GreaterEqual: zipped((a, b) => a >= b, "bool"),
  LogicalAnd: zipped((a, b) => a !== 0 && b !== 0, "bool"),
  LogicalOr: zipped((a, b) => a !== 0 || b !== 0, "bool"),
  LogicalNot: mapped((x) => x === 0, "bool"),
  IsNan: mapped(Number.isNaN, "bool"),
  IsFinite: mapped(Number.isFinite, "bool"),
  IsInf: mapped((x) => Math.abs(x) === Infinity, "bool"),

  Cast: ([x], { dtype }: tf.CastAttrs) =>
    dtype === x.dtype || dtype === "float32"
      ? { outputs: [{ shape: x.shape, dtype }] }
      : mapped(dtype === "bool" ? (value) => value !== 0 : Math.trunc, dtype)([x], undefined as never),

  // tf.where and tf.addN give their inputs one shape.
  Select: ([, chosen]) => ({
    outputs: [chosen],
    run: ([condition, a, b], [out]) => out.set(condition.map((holds, i) => (holds ? a[i] : b[i]))),
  }),
  AddN: ([first]) => ({
    outputs: [first],
    run: (inputs, [out]) => out.set(out.map((_, i) => inputs.reduce((sum, x) => sum + x[i], 0))),
  }),
};
