import * as tf from "@tensorflow/tfjs";
import { constant, toTensor } from "../../backend/tensors.js";
import type { Expression, OperationName } from "../../problem/formula.js";
import type { Coordinate } from "../../problem/sample.js";

type Operation = (...operands: tf.Tensor[]) => tf.Tensor;

// Conditions are built from step and sign, since TensorFlow.js cannot differentiate through its comparisons.
const exceeds: Operation = (a, b) => tf.step(tf.sub(a, b));
const nonzero: Operation = (a) => tf.abs(tf.sign(a));
const not: Operation = (a) => tf.sub(1, a);

/** tf.where would broadcast by tiling, whose gradient is very slow. */
const choose: Operation = (...operands) => {
  const zeros = tf.zeros(operands.map(({ shape }) => shape).reduce(tf.backend_util.assertAndGetBroadcastShape));
  const [condition, a, b] = operands.map((operand) => tf.add(operand, zeros));
  return tf.where(tf.cast(condition, "bool"), a, b);
};

const { abs, sign, floor, ceil, sqrt, pow, exp, log, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh } = tf;
const OPERATIONS: Record<OperationName, Operation> = {
  ...{ abs, sign, floor, ceil, min: tf.minimum, max: tf.maximum, sqrt, pow, exp, log, ln: log },
  ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh },
  log10: (a) => tf.mul(log(a), constant(Math.LOG10E)),
  "+": tf.add,
  "-": tf.sub,
  "*": tf.mul,
  "/": tf.div,
  "^": pow,
  "<": (a, b) => exceeds(b, a),
  "<=": (a, b) => not(exceeds(a, b)),
  ">": exceeds,
  ">=": (a, b) => not(exceeds(b, a)),
  "==": (a, b) => not(nonzero(tf.sub(a, b))),
  "!=": (a, b) => nonzero(tf.sub(a, b)),
  "&&": (a, b) => tf.mul(nonzero(a), nonzero(b)),
  "||": (a, b) => tf.maximum(nonzero(a), nonzero(b)),
  negate: tf.neg,
  choose,
};

/** Gives the tensor for a variable's name. */
export type Variables = (name: string) => tf.Tensor;

/** Small whole and half powers as products, which are far faster. */
function power(base: tf.Tensor, exponent: number): tf.Tensor {
  if (exponent === 0 || Math.abs(exponent) > 8 || !Number.isInteger(2 * exponent)) return pow(base, constant(exponent));
  if (exponent < 0) return tf.div(1, power(base, -exponent));
  if (exponent <= 1) return exponent === 1 ? base : sqrt(base);
  // A product with a root would have no gradient at 0.
  if (!Number.isInteger(exponent)) return pow(base, constant(exponent));
  return exponent % 2 === 0 ? tf.square(power(base, exponent / 2)) : tf.mul(base, power(base, exponent - 1));
}

/** A formula as tensor ops, which autodiff can follow. Its variables broadcast. */
export function evaluateFormula(expression: Expression, variables: Variables): tf.Tensor {
  if (typeof expression === "number") return constant(expression);
  if (typeof expression === "string") return variables(expression);
  const { operation, operands } = expression;
  if (OPERATIONS[operation] === pow && typeof operands[1] === "number")
    return power(evaluateFormula(operands[0], variables), operands[1]);
  return OPERATIONS[operation](...operands.map((operand) => evaluateFormula(operand, variables)));
}

/** Each coordinate's nodes along an axis of its own, under each of its names. */
export function coordinateTensors(coordinates: Coordinate[]): Record<string, tf.Tensor> {
  const entries = coordinates.flatMap(({ names, positions, periodic }, axis) => {
    const nodes = Float64Array.from(periodic ? positions.slice(0, -1) : positions);
    const tensor = toTensor(nodes, coordinates.map(() => 1).with(axis, nodes.length));
    return names.map((name) => [name, tensor] as const);
  });
  return Object.fromEntries(entries);
}
