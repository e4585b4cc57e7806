import * as tf from "@tensorflow/tfjs";
import { compactTensor, constant, toTensor } from "../../backend/tensors.js";
import { type Expression, readFormula } from "../../problem/formula.js";
import type { Problem } from "../../problem/problem.js";
import { type Coordinate, kernelCoordinates, spaceTimeCoordinates } from "../../problem/sample.js";
import { mentions } from "../../problem/unknowns.js";
import { coordinateVariables, evaluateFormula, type Variables } from "./formula.js";
import { neighbourhood, overSteps } from "./stencils.js";

/** The factors of the differences between a node and one neighbour, a spacing h away. */
export type Link = {
  /** ν / h². */
  nu: tf.Tensor;
  /** r / 4h², at the node. */
  r: tf.Tensor;
  /** r / 2h², averaged over the two nodes. */
  rBetween: tf.Tensor;
};

/** A game's coefficients where the time steps take them, as tensors that broadcast to [step, ...space]. */
export type Coefficients = {
  f: tf.Tensor;
  s: tf.Tensor;
  /** The formula for g, and its variables other than m. */
  crowding?: { formula: Expression; variables: Variables };
  /** In the order of a Neighbourhood. */
  links: Link[];
  monotone: boolean;
  /** Matrices that, applied in order, take m to ∫ K(x,y) m(y) dy. */
  kernel: tf.Tensor[];
};

/** A θ for each step as a tensor for `overSteps`. */
export function thetaTensor(thetas: Float64Array, dimensions: number): tf.Tensor | undefined {
  const shape = [thetas.length, ...new Array<number>(dimensions).fill(1)];
  return thetas.every((theta) => theta === 1) ? undefined : compactTensor(thetas, shape);
}

/** With `unknowns`, the formulas that use them are tensor ops on these, for autodiff to follow. */
export function coefficientsOf(problem: Problem, thetas: Float64Array, unknowns?: Variables): Coefficients {
  const { grid, spec } = problem;
  const { shape, spacings, times, size, cells } = grid;
  const theta = thetaTensor(thetas, shape.length);
  const traced = (formula: unknown, coordinates: Coordinate[]): tf.Tensor | undefined => {
    if (!Object.keys(unknowns ?? {}).some((name) => mentions(formula, name))) return undefined;
    const variables = { ...coordinateVariables(coordinates), ...unknowns };
    const values = evaluateFormula(readFormula(formula as string, Object.keys(variables)), variables);
    return tf.add(values, tf.zeros(coordinates.map(({ positions }) => positions.length)));
  };
  const atSteps = (name: "r" | "f" | "source"): tf.Tensor => {
    const levels =
      traced(spec[name], spaceTimeCoordinates(grid)) ?? compactTensor(problem[name], [times.length, ...shape]);
    return levels.rank === 0 ? levels : overSteps(levels, theta).value;
  };
  const variablesAtSteps = (): Variables => {
    const variables = coordinateVariables(spaceTimeCoordinates(grid));
    const values = Object.entries(problem.unknowns).map(([name, value]) => [name, constant(value)]);
    return { ...variables, t: overSteps(variables.t, theta).value, ...(unknowns ?? Object.fromEntries(values)) };
  };
  const kernel = traced(spec.kernel, kernelCoordinates(grid));
  const [nu, r] = [traced(spec.diffusion, []) ?? constant(problem.diffusion), atSteps("r")];
  const rAround = r.rank === 0 ? undefined : neighbourhood(r).around;
  const links = spacings.flatMap((h, axis) => {
    const quarter = constant(1 / (4 * h ** 2));
    const shared = { nu: tf.mul(nu, constant(1 / h ** 2)), r: tf.mul(r, quarter) };
    return [0, 1].map((side) => ({ ...shared, rBetween: tf.mul(tf.add(r, rAround?.[2 * axis + side] ?? r), quarter) }));
  });
  return {
    f: atSteps("f"),
    s: atSteps("source"),
    crowding: problem.crowding === undefined ? undefined : { formula: problem.crowding, variables: variablesAtSteps() },
    links,
    monotone: problem.spec.monotone ?? false,
    kernel: kernel
      ? [tf.mul(tf.reshape(kernel, [size, size]), toTensor(cells, [size]))]
      : problem.kernel.map(({ values, rows, columns }) => toTensor(values, [rows, columns])),
  };
}
