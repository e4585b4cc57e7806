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

export type Variables = Record<string, tf.Tensor>;

/** A formula as tensor ops, which autodiff can follow. Its variables broadcast. */
export function evaluateFormula(expression: Expression, variables: Variables): tf.Tensor {
  if (typeof expression === "number") return constant(expression);
  if (typeof expression === "string") return variables[expression];
  const { operation, operands } = expression;
  if (operation === "^" && operands[1] === 2) return tf.square(evaluateFormula(operands[0], variables));
  return OPERATIONS[operation](...operands.map((operand) => evaluateFormula(operand, variables)));
}

/** Each coordinate's positions along an axis of its own, under each of its names. */
export function coordinateVariables(coordinates: Coordinate[]): Variables {
  const entries = coordinates.flatMap(({ names, positions }, axis) => {
    const tensor = toTensor(Float64Array.from(positions), coordinates.map(() => 1).with(axis, positions.length));
    return names.map((name) => [name, tensor] as const);
  });
  return Object.fromEntries(entries);
}
