import type * as tf from "@tensorflow/tfjs";
import { isUniform, product } from "../../numerics/vectors.js";
import type { Outline, Plan } from "../float64/kernel.js";
import { KERNELS } from "../float64/kernels.js";

/** A tensor in a traced graph: a parameter, a constant, or an output of a kernel. Inputs have smaller ids. */
export interface Node extends Outline {
  id: number;
  size: number;
  inputs: Node[];
  plan?: Plan;
  kernel: string;
  attributes: Record<string, unknown>;
  /** Its place among the kernel's outputs. */
  output: number;
  /** A constant has its `values`, or is `uniform`. */
  values?: Float64Array;
  uniform?: number;
  /** The calls of which this is the newest input, so that none is made twice. */
  calls?: Map<string, Node[]>;
}

const NONE = {};
let count = 0;

function createNode({ shape, dtype }: Outline, rest: Partial<Node> = NONE): Node {
  const { inputs = [], plan, kernel = "", attributes = NONE, output = 0, values, uniform } = rest;
  const size = product(shape);
  return {
    id: count++,
    shape,
    dtype,
    size,
    inputs,
    plan,
    kernel,
    attributes,
    output,
    values,
    uniform,
    calls: undefined,
  };
}

export function parameter(shape: number[]): Node {
  return createNode({ shape, dtype: "float32" });
}

export function uniform(shape: number[], value: number, dtype: tf.DataType = "float32"): Node {
  return createNode(
    { shape, dtype },
    { uniform: value, plan: { form: "move", shape, dtype, frame: shape, parts: [], fill: value } },
  );
}

export function constantNode(values: Float64Array, shape: number[]): Node {
  return isUniform(values) ? uniform(shape, values[0]) : createNode({ shape, dtype: "float32" }, { values });
}

function sameShape(a: number[], b: number[]): boolean {
  return a.length === b.length && a.every((size, axis) => size === b[axis]);
}

export function reshaped(node: Node, shape: number[], dtype: tf.DataType = node.dtype): Node {
  const shaped = sameShape(node.shape, shape) ? node : op("Reshape", [node], { shape });
  return dtype === node.dtype ? shaped : record("Cast", [shaped], { dtype }, [{ form: "same", shape, dtype }])[0];
}

export function broadcast(node: Node, shape: number[]): Node {
  return node.size === product(shape) ? reshaped(node, shape) : op("BroadcastTo", [node], { shape });
}

/** The smallest node that broadcasts to this one. */
function compact(node: Node): Node {
  if (node.uniform !== undefined) return node.shape.length > 0 ? uniform([], node.uniform, node.dtype) : node;
  return node.kernel === "BroadcastTo" ? node.inputs[0] : node;
}

/** What a map comes to where an operand is 0 or 1. Derivatives are sparse because of these. */
function shortcut(kernel: string, [a, b]: Node[]): Node | undefined {
  if (kernel === "Multiply")
    return a.uniform === 0 || b.uniform === 1 ? a : b.uniform === 0 || a.uniform === 1 ? b : undefined;
  if (kernel === "RealDiv") return a.uniform === 0 || b.uniform === 1 ? a : undefined;
  if (kernel === "Add" && a.uniform === 0) return b;
  return (kernel === "Add" || kernel === "Sub") && b.uniform === 0 ? a : undefined;
}

const ZERO_IF_ANY_IS = ["Sum", "Mean", "BatchMatMul"];

/** The value of an output that is the same everywhere, whatever the parameters are. */
function uniformValue(kernel: string, inputs: Node[], plan: Plan): number | undefined {
  const values = inputs.map((input) => input.uniform);
  if (plan.form === "same") return values[0];
  if (plan.form === "call") return ZERO_IF_ANY_IS.includes(kernel) && values.includes(0) ? 0 : undefined;
  if (plan.form === "map")
    return values.includes(undefined) ? undefined : Number(plan.operation.apply(...(values as [0, 0, 0])));
  const first = plan.fill ?? values[0];
  return plan.parts.every(({ input }) => values[input] === first) ? first : undefined;
}

function record(kernel: string, inputs: Node[], attributes: Node["attributes"], plans: Plan[]): Node[] {
  let [newest, key] = [inputs[0], attributes === NONE ? kernel : kernel + JSON.stringify(attributes)];
  for (const input of inputs) {
    key += input.uniform === undefined ? ` #${input.id}` : ` ${input.uniform}:${input.shape}`;
    if (input.uniform === undefined && (newest.uniform !== undefined || input.id > newest.id)) newest = input;
  }
  newest.calls ??= new Map();
  const nodes =
    newest.calls.get(key) ??
    plans.map((plan, output) => createNode(plan, { inputs, plan, kernel, attributes, output }));
  newest.calls.set(key, nodes);
  return nodes;
}

/** A kernel's outputs, simplified. An Identity with a `label` stays, as a mark that can be differentiated by. */
export function apply(kernel: string, inputs: Node[], attributes: Node["attributes"] = NONE): Node[] {
  const plans = [KERNELS[kernel](inputs, attributes as never)].flat();
  const [plan] = plans;
  if (attributes.label !== undefined) return record(kernel, inputs, attributes, plans);
  const value = uniformValue(kernel, inputs, plan);
  if (value !== undefined) return plans.map(({ shape, dtype }) => uniform(shape, value, dtype));
  if (plan.form === "same" && (kernel !== "Reshape" || sameShape(plan.shape, inputs[0].shape)))
    return [reshaped(inputs[0], plan.shape, plan.dtype)];
  // An outer product is a map, which can be fused.
  if (kernel === "BatchMatMul" && inputs[0].size === plan.shape[0])
    return [op("Multiply", [reshaped(inputs[0], [plan.shape[0], 1]), reshaped(inputs[1], [1, plan.shape[1]])])];
  if (plan.form !== "map") return record(kernel, inputs, attributes, plans);
  const operands = inputs.map(compact);
  const small = operands.every((each, i) => each === inputs[i])
    ? plans
    : [KERNELS[kernel](operands, attributes as never) as Plan];
  const result = shortcut(kernel, operands) ?? record(kernel, operands, attributes, small)[0];
  return [reshaped(broadcast(result, plan.shape), plan.shape, plan.dtype)];
}

export function op(kernel: string, inputs: Node[], attributes?: Node["attributes"]): Node {
  return apply(kernel, inputs, attributes)[0];
}

/** The nodes that these need, themselves included, each after its inputs. The walk ends at the `leaves`. */
export function ancestry(results: Node[], leaves?: ReadonlySet<Node>): Node[] {
  const found = new Set(results);
  for (const node of found) if (!leaves?.has(node)) for (const input of node.inputs) found.add(input);
  return [...found].sort((a, b) => a.id - b.id);
}

/** The results, had some nodes been others. */
export function substitute(results: Node[], replacements: ReadonlyMap<Node, Node>): Node[] {
  const changed = new Map(replacements);
  const now = (node: Node): Node => changed.get(node) ?? node;
  for (const node of ancestry(results, new Set(replacements.keys()))) {
    if (!changed.has(node) && node.inputs.some((input) => changed.has(input)))
      changed.set(node, apply(node.kernel, node.inputs.map(now), node.attributes)[node.output]);
  }
  return results.map(now);
}
