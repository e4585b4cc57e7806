import * as tf from "@tensorflow/tfjs";
import { expect, test } from "vitest";
import { loadBackend } from "../../src/backend/backend.js";
import { compile } from "../../src/backend/graph/compile.js";
import { parameter } from "../../src/backend/graph/node.js";
import { replay } from "../../src/backend/graph/replay.js";
import { tangents } from "../../src/backend/graph/tangent.js";
import { trace } from "../../src/backend/graph/trace.js";
import { take } from "../../src/backend/tensors.js";
import { relativeDistance } from "../../src/numerics/vectors.js";

const SHAPE = [2, 3, 4];
/** Distinct, within (0, 1), and exact in float32. */
const VALUES = Float64Array.from({ length: 24 }, (_, i) => (3 + ((i * 7) % 24) * 2) / 64);
const other = () => tf.tensor([0.25, 0.5, 0.75, 0.375]);
const centred = (x: tf.Tensor) => tf.sub(x, 0.5);

const UNARY = "log log1p exp expm1 sqrt rsqrt reciprocal sin cos tan asin acos atan sinh cosh tanh asinh atanh";
const SIGNED = "abs sign relu relu6 elu leakyRelu softplus sigmoid";
const BINARY = "div pow maximum minimum atan2 squaredDifference mod";
const REDUCING = "sum mean prod max min logSumExp";
const each = (names: string, call: (op: any, x: tf.Tensor) => tf.Tensor) =>
  names.split(" ").map((name) => [name, (x: tf.Tensor) => call((tf as any)[name], x)] as const);

test.each<readonly [string, (x: tf.Tensor) => tf.Tensor]>([
  ...each(UNARY, (op, x) => op(x)),
  ...each(SIGNED, (op, x) => op(centred(x))),
  ...each(BINARY, (op, x) => tf.add(op(x, other()), op(other(), x))),
  ...each(REDUCING, (op, x) => tf.add(op(x, 1, true), op(x))),
  ["where", (x) => tf.where(tf.logicalAnd(tf.greater(other(), 0.3), tf.less(other(), 0.6)), x, tf.neg(x))],
  ["clipByValue", (x) => tf.clipByValue(x, 0.25, 0.5)],
  ["norm", (x) => tf.norm(x)],
  ["moments", (x) => tf.moments(x, 2).variance],
  ["cumsum", (x) => tf.cumsum(x, 2, true, true)],
  ["reverse", (x) => tf.mul(tf.reverse(x, [0, 2]), tf.range(1, 5))],
  ["tile", (x) => tf.mul(tf.tile(x, [1, 1, 2]), tf.linspace(1, 8, 8))],
  ["expandDims and addN", (x) => tf.addN([tf.expandDims(x, 1), tf.expandDims(tf.square(x), 1)])],
])(
  "a trace of %s agrees with the cpu backend in value and gradient, and has exact second derivatives",
  async (_, operation) => {
    const both = (x: tf.Tensor) => [operation(x), tf.grad((x) => tf.sum(tf.square(operation(x))))(x)];
    const [x, direction] = [parameter(SHAPE), parameter(SHAPE)];
    const results = trace([x], both);
    const program = replay(results, [x]);
    const towards = VALUES.map((_, i) => Math.sin(i));
    const [ahead, behind] = [1e-6, -1e-6].map((step) =>
      program([VALUES.map((value, i) => value + step * towards[i])])[1].slice(),
    );
    const found = program([VALUES]);
    for (const [i, values] of compile(results, [x])([VALUES]).entries())
      expect(relativeDistance(values, found[i])).toBeLessThan(1e-14);
    const [second] = replay(tangents([results[1]], new Map([[x, direction]])), [x, direction])([VALUES, towards]);
    for (const [i, value] of second.entries())
      expect(Math.abs(value - (ahead[i] - behind[i]) / 2e-6)).toBeLessThan(1e-6 * (1 + Math.abs(value)));
    const expected = await (await loadBackend("cpu")).run(() => tf.tidy(() => both(tf.tensor([...VALUES], SHAPE))));
    for (const [i, tensor] of expected.entries()) {
      const values = await take(tensor);
      expect(found[i].length).toBe(values.length);
      for (const [j, value] of values.entries())
        expect(Math.abs(found[i][j] - value)).toBeLessThan(1e-4 * (1e-2 + Math.abs(value)));
    }
  },
);

test("cumsum is refused along an axis where TensorFlow.js gets its gradient wrong", () => {
  expect(() => trace([parameter(SHAPE)], (x) => [tf.cumsum(x, 0)])).toThrow(/last axis only/);
});
