import * as tf from "@tensorflow/tfjs";
import { constant, toTensor } from "../../backend/tensors.js";
import { sharesOf } from "../derivatives/fits.js";
import type { Objective } from "../objective.js";

export type SurveyTensors = {
  /** [survey, time]: interpolates m to the times of the surveys. */
  interpolation: tf.Tensor;
  /** [survey, node]: the count to expect at unit density, and √(count + 3/8) as found. */
  people: tf.Tensor;
  roots: tf.Tensor;
  weight: tf.Tensor;
};

export function surveyTensors({ surveys, parameters, problem: { grid, mass } }: Objective): SurveyTensors {
  const levels = grid.times.length;
  const interpolation = new Float64Array(surveys.length * levels);
  const [people, roots] = [0, 1].map(() => new Float64Array(surveys.length * grid.size));
  for (const [row, survey] of surveys.entries()) {
    for (const [level, share] of sharesOf(survey)) interpolation[row * levels + level] = share;
    for (const [node, count] of survey.counts.entries()) {
      people[row * grid.size + node] = (survey.size * grid.cells[node]) / mass;
      roots[row * grid.size + node] = Math.sqrt(count + 3 / 8);
    }
  }
  return {
    interpolation: toTensor(interpolation, [surveys.length, levels]),
    people: toTensor(people, [surveys.length, grid.size]),
    roots: toTensor(roots, [surveys.length, grid.size]),
    weight: constant(2 * Math.sqrt(parameters.dataWeight)),
  };
}

/** m as [survey, node]. */
export function atSurveys(m: tf.Tensor, { interpolation }: SurveyTensors): tf.Tensor {
  return tf.matMul(interpolation, tf.reshape(m, [m.shape[0], -1]));
}

/**
 * Anscombe's residuals, 2 (√(expected + 1/8) − √(count + 3/8)). They have unit variance whatever the count, and unlike
 * (share − expected)² ÷ variance they stay fair at empty levels. Below zero the root goes on along its tangent.
 */
export function surveyResiduals(density: tf.Tensor, { people, roots, weight }: SurveyTensors): tf.Tensor {
  const expected = tf.mul(people, density);
  const above = tf.relu(expected);
  const root = tf.add(tf.sqrt(tf.add(above, 1 / 8)), tf.mul(tf.sub(expected, above), constant(Math.SQRT2)));
  return tf.mul(weight, tf.sub(root, roots));
}
