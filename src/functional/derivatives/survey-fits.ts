import * as tf from "@tensorflow/tfjs";
import { Trace } from "../../backend/float64/trace.js";
import { split } from "../../numerics/vectors.js";
import { M } from "../formulation.js";
import type { Objective } from "../objective.js";
import { atSurveys, surveyResiduals, surveyTensors } from "../tensors/surveys.js";
import type { Fit } from "./fits.js";

/** From m to Gauss-Newton's matrix for the surveys: the squared slope of each residual. */
export function surveyFits(objective: Objective): (m: Float64Array) => Fit[] {
  const { surveys, problem } = objective;
  if (surveys.length === 0) return () => [];
  const squaredSlopes = new Trace([[problem.grid.times.length, problem.grid.size]], (m) => {
    const tensors = surveyTensors(objective);
    return [tf.square(tf.grad((density) => surveyResiduals(density, tensors))(atSurveys(m, tensors)))];
  }).compile([0]);
  return (m) =>
    split(squaredSlopes(m)[0].slice(), surveys.length).map((weights, i) => {
      const { level, later } = surveys[i];
      return { field: M, level, later, weights };
    });
}
