import * as tf from "@tensorflow/tfjs";
import { type Code, pair } from "../../numerics/wasm.js";
import type { Kernel, Operation, Outline, Plan } from "./kernel.js";

function plan(inputs: Outline[], operation: Operation, dtype?: tf.DataType): Plan {
  const shape = inputs.map((each) => each.shape).reduce(tf.backend_util.assertAndGetBroadcastShape);
  return { form: "map", operation, shape, dtype: dtype ?? inputs[inputs.length - 1].dtype };
}

function map(apply: Operation["apply"], simd?: Operation["simd"], loop?: Operation["loop"]): Kernel {
  const operation = { apply, simd, loop };
  return (inputs) => plan(inputs, operation);
}

/** `mask` is all ones in a lane where the test holds. */
function test(apply: Operation["apply"], mask?: Operation["simd"]): Kernel {
  const simd = mask && ((...operands: Code[]) => pair.and(mask(...operands), ONE));
  return (inputs) => plan(inputs, { apply, simd }, "bool");
}

/** A kernel whose function depends on its attributes. */
function mapWith<Attributes>(operation: (attributes: Attributes) => Operation): Kernel<Attributes> {
  return (inputs, attributes) => plan(inputs, operation(attributes));
}

const [ZERO, ONE] = [pair.of(0), pair.of(1)];

/** `above` where x > 0, `below` where x < 0, and otherwise `rest`. */
function bySign(x: Code, above: Code, below: Code, rest: Code): Code {
  return pair.select(above, pair.select(below, rest, pair.less(x, ZERO)), pair.greater(x, ZERO));
}

const FROM_MATH = [
  ...["Exp", "Expm1", "Log", "Log1p", "Sin", "Cos", "Tan", "Asin", "Acos", "Atan"],
  ...["Sinh", "Cosh", "Tanh", "Asinh", "Acosh", "Atanh", "Atan2"],
];

export const ELEMENTWISE_KERNELS: Record<string, Kernel> = {
  Add: map(
    (a, b) => a + b,
    pair.add,
    (out, from, to, a, p, stepA, b, q, stepB) => {
      for (let i = from; i < to; i++, p += stepA, q += stepB) out[i] = a[p] + b[q];
    },
  ),
  Sub: map(
    (a, b) => a - b,
    pair.sub,
    (out, from, to, a, p, stepA, b, q, stepB) => {
      for (let i = from; i < to; i++, p += stepA, q += stepB) out[i] = a[p] - b[q];
    },
  ),
  Multiply: map(
    (a, b) => a * b,
    pair.mul,
    (out, from, to, a, p, stepA, b, q, stepB) => {
      for (let i = from; i < to; i++, p += stepA, q += stepB) out[i] = a[p] * b[q];
    },
  ),
  Neg: map(
    (x) => -x,
    pair.neg,
    (out, from, to, x) => {
      for (let i = from; i < to; i++) out[i] = -x[i];
    },
  ),
  Square: map(
    (x) => x * x,
    (x) => pair.mul(x, x),
    (out, from, to, x) => {
      for (let i = from; i < to; i++) out[i] = x[i] * x[i];
    },
  ),
  RealDiv: map((a, b) => a / b, pair.div),
  Abs: map(Math.abs, pair.abs),
  Floor: map(Math.floor, pair.floor),
  Ceil: map(Math.ceil, pair.ceil),
  Sqrt: map(Math.sqrt, pair.sqrt),
  Maximum: map((a, b) => Math.max(a, b), pair.max),
  Minimum: map((a, b) => Math.min(a, b), pair.min),
  Sign: map(Math.sign, (x) => bySign(x, ONE, pair.of(-1), x)),
  Relu: map(
    (x) => Math.max(x, 0),
    (x) => pair.max(x, ZERO),
  ),
  Step: mapWith(({ alpha }: tf.StepAttrs) => ({
    apply: (x) => (x > 0 ? 1 : x <= 0 ? alpha : x),
    simd: (x) => pair.select(pair.of(alpha), bySign(x, ONE, x, x), pair.lessEqual(x, ZERO)),
  })),
  Select: map(
    (holds, a, b) => (holds !== 0 ? a : b),
    (holds, a, b) => pair.select(a, b, pair.notEqual(holds, ZERO)),
  ),
  ...Object.fromEntries(FROM_MATH.map((name) => [name, map(Math[name.toLowerCase() as "atan2"])])),
  Pow: map((a, b) => (b === 1 ? a : b === 2 ? a * a : a ** b)),
  Reciprocal: map((x) => 1 / x),
  Rsqrt: map((x) => 1 / Math.sqrt(x)),
  Round: map((x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x))),
  Sigmoid: map((x) => 1 / (1 + Math.exp(-x))),
  Softplus: map((x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)))),
  Relu6: map((x) => Math.min(Math.max(x, 0), 6)),
  Elu: map((x) => (x >= 0 ? x : Math.expm1(x))),
  LeakyRelu: mapWith(({ alpha }: tf.LeakyReluAttrs) => ({ apply: (x) => (x >= 0 ? x : alpha * x) })),
  ClipByValue: mapWith(({ clipValueMin, clipValueMax }: tf.ClipByValueAttrs) => ({
    apply: (x) => Math.min(Math.max(x, clipValueMin), clipValueMax),
  })),
  EluGrad: map((dy, y) => (y >= 0 ? dy : dy * (y + 1))),
  FloorDiv: map((a, b) => Math.floor(a / b)),
  Mod: map((a, b) => a - b * Math.floor(a / b)),
  SquaredDifference: map((a, b) => (a - b) ** 2),
  Equal: test((a, b) => a === b, pair.equal),
  NotEqual: test((a, b) => a !== b, pair.notEqual),
  Less: test((a, b) => a < b, pair.less),
  LessEqual: test((a, b) => a <= b, pair.lessEqual),
  Greater: test((a, b) => a > b, pair.greater),
  GreaterEqual: test((a, b) => a >= b, pair.greaterEqual),
  LogicalAnd: test((a, b) => a !== 0 && b !== 0),
  LogicalOr: test((a, b) => a !== 0 || b !== 0),
  LogicalNot: test(
    (x) => x === 0,
    (x) => pair.equal(x, ZERO),
  ),
  IsNan: test(Number.isNaN),
  IsFinite: test(Number.isFinite),
  IsInf: test((x) => Math.abs(x) === Infinity),
  Cast: ([x], { dtype }: tf.CastAttrs) =>
    dtype === x.dtype || dtype === "float32"
      ? { form: "same", shape: x.shape, dtype }
      : plan([x], { apply: dtype === "bool" ? (value) => value !== 0 : Math.trunc }, dtype),
  // tf.addN gives its inputs one shape.
  AddN: ([{ shape, dtype }]) => ({
    form: "call",
    shape,
    dtype,
    run: (inputs, out) => out.set(out.map((_, i) => inputs.reduce((sum, x) => sum + x[i], 0))),
  }),
};
