import * as tf from "@tensorflow/tfjs";
import { onFloat64 } from "../float64/register.js";
import { createEntry } from "../float64/storage.js";
import { ancestry, type Node } from "./node.js";

/** Runs tensor code on float64 without values for its arguments, and returns the nodes of its results. */
export function trace(parameters: Node[], code: (...tensors: tf.Tensor[]) => tf.Tensor[]): Node[] {
  return onFloat64((backend) => {
    let results: Node[] = [];
    tf.tidy(() => {
      const tensors = parameters.map((node) => {
        const dataId = backend.refer(createEntry({ node }));
        return tf.engine().makeTensorFromTensorInfo({ dataId, shape: node.shape, dtype: node.dtype });
      });
      results = code(...tensors).map((result) => backend.nodeOf(result));
    });
    return results;
  });
}

/** The same tensor. A trace keeps it as a node of its own, which `marksOf` finds. */
export function marked(x: tf.Tensor, label: string): tf.Tensor {
  return tf.engine().runKernel(tf.Identity, { x }, { label });
}

export function marksOf(results: Node[]): Map<string, Node> {
  const marks = ancestry(results).filter(({ attributes }) => attributes.label !== undefined);
  return new Map(marks.map((node) => [node.attributes.label as string, node]));
}
