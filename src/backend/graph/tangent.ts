import * as tf from "@tensorflow/tfjs";
import { ancestry, apply, broadcast, type Node, op, reshaped, uniform } from "./node.js";
import { trace } from "./trace.js";

// Forward-mode differentiation of a traced graph, which TensorFlow.js lacks. Its own second derivatives of exp, tanh
// and the like are wrong, but those of the graph of its gradient are exact.

const LINEAR = ["Add", "Sub", "Neg", "AddN", "Sum", "Mean", "Cumsum", "Transpose", "Reverse", "Tile"];
const BILINEAR = ["Multiply", "BatchMatMul"];
const STEPWISE = ["Step", "Sign", "Floor", "Ceil", "Round", "FloorDiv"];

/** TensorFlow.js's gradient by one input, for the cotangent dy. */
function gradientBy(node: Node, inputs: Node[], place: number, dy: Node): Node {
  const config = tf.getGradient(node.kernel);
  if (!config) throw new Error(`gradient function not found for ${node.kernel}`);
  const [gradient] = trace([dy, node, ...inputs], (cotangent, output, ...operands) => {
    const saved = [...operands.slice(0, config.inputsToSave?.length ?? 0), ...(config.outputsToSave ? [output] : [])];
    return [Object.values(config.gradFunc(cotangent, saved, node.attributes as tf.NamedAttrMap))[place]()];
  });
  return gradient;
}

function tangentOf(node: Node, changes: Node[]): Node {
  const { kernel, inputs, attributes, shape } = node;
  const on = (operands: Node[]): Node =>
    apply(kernel, operands, kernel === "PadV2" ? { ...attributes, constantValue: 0 } : attributes)[node.output];
  const form = node.plan?.form;
  if (form === "same") return reshaped(changes[0], shape);
  if (form === "move" || LINEAR.includes(kernel)) return on(changes);
  if (kernel === "Select") return on(changes.with(0, inputs[0]));
  if (kernel === "Square") return op("Multiply", [op("Add", [inputs[0], inputs[0]]), changes[0]]);
  // These two stand in TensorFlow.js's gradients of prod and elu, and have none of their own.
  if (kernel === "Cumprod")
    return op("Multiply", [node, op("Cumsum", [op("RealDiv", [changes[0], inputs[0]])], attributes)]);
  if (kernel === "EluGrad") {
    const bend = op("Select", [
      op("Less", [inputs[1], uniform([], 0)]),
      op("Multiply", [inputs[0], changes[1]]),
      uniform([], 0),
    ]);
    return op("Add", [on(inputs.with(0, changes[0])), bend]);
  }
  const partial = (change: Node, place: number): Node => {
    if (change.uniform === 0) return uniform(shape, 0);
    if (BILINEAR.includes(kernel)) return on(inputs.with(place, change));
    // A map's Jacobian is diagonal, and so its own transpose.
    if (form === "map")
      return gradientBy(
        node,
        inputs.map((input) => broadcast(input, shape)),
        place,
        broadcast(change, shape),
      );
    const weighted = op("Multiply", [gradientBy(node, inputs, place, uniform(shape, 1)), change]);
    return op("Sum", [weighted], {
      axis: attributes.axis ?? attributes.reductionIndices,
      keepDims: attributes.keepDims,
    });
  };
  return changes.map(partial).reduce((sum, each) => op("Add", [sum, each]));
}

/** How the results change when the keys of `seeds` change by their values. What cannot change is uniformly 0. */
export function tangents(results: Node[], seeds: ReadonlyMap<Node, Node>): Node[] {
  const changes = new Map(seeds);
  const changeOf = (node: Node): Node => changes.get(node) ?? uniform(node.shape, 0);
  for (const node of ancestry(results, new Set(seeds.keys()))) {
    if (changes.has(node) || node.dtype !== "float32" || STEPWISE.includes(node.kernel)) continue;
    if (!node.inputs.some((input) => changes.has(input))) continue;
    const change = tangentOf(node, node.inputs.map(changeOf));
    if (change.uniform !== 0) changes.set(node, change);
  }
  return results.map(changeOf);
}

/** The derivatives of pointwise results by a node, entry by entry. */
export function slopes(results: Node[], by: Node): Node[] {
  return tangents(results, new Map([[by, uniform(by.shape, 1)]]));
}
