import * as tf from "@tensorflow/tfjs";
import { constant, toTensor } from "../../backend/tensors.js";
import type { Grid } from "../../problem/grid.js";
import type { Population } from "../../problem/population.js";
import type { Survey } from "../../problem/surveys.js";

/**
 * Anscombe's residuals, 2 (√(expected + 1/8) − √(count + 3/8)), for the density at the surveys. They have unit variance
 * whatever the count, and unlike (share − expected)² ÷ variance they stay fair at empty levels. Below zero the root
 * goes on along its tangent.
 */
export function surveyResiduals(density: tf.Tensor, { surveys, mass }: Population, { cells }: Grid): tf.Tensor {
  const atNodes = (entry: (survey: Survey, node: number) => number): tf.Tensor =>
    toTensor(
      new Float64Array(density.size).map((_, i) => entry(surveys[Math.floor(i / cells.length)], i % cells.length)),
      density.shape,
    );
  const expected = tf.mul(
    atNodes(({ size }, node) => (size * cells[node]) / mass),
    density,
  );
  const above = tf.relu(expected);
  const root = tf.add(tf.sqrt(tf.add(above, 1 / 8)), tf.mul(tf.sub(expected, above), constant(Math.SQRT2)));
  return tf.mul(
    2,
    tf.sub(
      root,
      atNodes(({ counts }, node) => Math.sqrt(counts[node] + 3 / 8)),
    ),
  );
}
