import * as tf from "@tensorflow/tfjs";
import { compactTensor, constant, toTensor } from "../../backend/tensors.js";
import type { Coefficient, Kernel } from "../../problem/coefficient.js";
import type { Problem } from "../../problem/problem.js";
import { kernelCoordinates, spaceTimeCoordinates } from "../../problem/sample.js";
import { ALL_VALUES, valueName } from "../../problem/unknowns.js";
import { coordinateTensors, evaluateFormula } from "./formula.js";
import { overSteps, range, thetaTensor } from "./stencils.js";

/** One population's coefficients where the time steps take them, as tensors that broadcast to [step, ...space]. */
export type PopulationTensors = {
  coefficients: Record<"diffusion" | "r" | "f" | "source", tf.Tensor>;
  /** For each of its kernels, matrices that, applied in order, take m to ∫ K(x,y) m(y) dy. */
  kernels: tf.Tensor[][];
};

export interface GameTensors {
  problem: Problem;
  /** t at the steps, the positions, and the unknowns' values. */
  variables: Record<string, tf.Tensor>;
  populations: PopulationTensors[];
}

/** With a tensor of the `unknowns`' values, the formulas that use them are tensor ops on it, for autodiff to follow. */
export function gameTensors(problem: Problem, thetas: Float64Array, unknowns?: tf.Tensor): GameTensors {
  const { grid } = problem;
  const { size, cells, shape } = grid;
  const theta = thetaTensor(thetas, grid);
  const values = Array.from(problem.unknowns.all.length > 0 ? problem.unknowns.values : [], (value, i) => [
    valueName(i),
    unknowns ? tf.reshape(range(unknowns, 0, i, 1), []) : constant(value),
  ]);
  const numbers: Record<string, tf.Tensor> = Object.fromEntries(values);
  const variables = { ...coordinateTensors(spaceTimeCoordinates(grid)), ...numbers };
  const atSteps = ({ values: sampled, shape: sizes, formula }: Coefficient): tf.Tensor => {
    if (unknowns && formula === ALL_VALUES) return tf.reshape(unknowns, sizes);
    const atTimes =
      unknowns && formula ? evaluateFormula(formula, (name) => variables[name]) : compactTensor(sampled, sizes);
    return atTimes.rank === 0 ? atTimes : overSteps(atTimes, theta).value;
  };
  const factorsOf = ({ factors, formula }: Kernel): tf.Tensor[] => {
    if (!unknowns || !formula)
      return factors.map(({ values: entries, rows, columns }) => toTensor(entries, [rows, columns]));
    const pairs = { ...coordinateTensors(kernelCoordinates(grid)), ...numbers };
    const kernel = tf.add(
      evaluateFormula(formula, (name) => pairs[name]),
      tf.zeros([...shape, ...shape]),
    );
    return [tf.mul(tf.reshape(kernel, [size, size]), toTensor(cells, [size]))];
  };
  const populations = problem.populations.map(({ coefficients: { diffusion, r, f, source }, kernels }) => ({
    coefficients: { diffusion: atSteps(diffusion), r: atSteps(r), f: atSteps(f), source: atSteps(source) },
    kernels: kernels.map(factorsOf),
  }));
  return { problem, variables: { ...variables, t: overSteps(variables.t, theta).value }, populations };
}
