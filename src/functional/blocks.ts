import * as tf from "@tensorflow/tfjs";
import { constant, toTensor } from "../backend/tensors.js";
import { largestMagnitude, product, scale, smallest } from "../numerics/vectors.js";
import { densityName, meanName } from "../problem/coupling.js";
import type { Expression } from "../problem/formula.js";
import type { Grid } from "../problem/grid.js";
import type { Population } from "../problem/population.js";
import type { Problem } from "../problem/problem.js";
import type { Role } from "./fields.js";
import { equationStart, fieldOf, fieldsOf, M, roleOf, U } from "./fields.js";
import type { Condition, PenaltyTerm } from "./formulation.js";
import { fitted, HELD } from "./formulation.js";
import type { Objective, Term } from "./objective.js";
import { total } from "./tensors/equations.js";
import type { Variables } from "./tensors/formula.js";
import { evaluateFormula } from "./tensors/formula.js";
import type { TensorState } from "./tensors/state.js";
import { meanOverSpace, range, shifted } from "./tensors/stencils.js";
import { meanPosition } from "./tensors/surroundings.js";
import { surveyResiduals } from "./tensors/surveys.js";
import type { Moment } from "./time-scheme.js";

/** One part of J: Σ weight · measure · residual². */
export interface Block {
  kind: "equation" | "condition" | "surveys" | "penalty";
  /** The term of J that it counts towards. */
  term: Term;
  /** One for each index of the residual's first axis, or one for all. */
  weights: Float64Array;
  /** For each node: as a rule the trapezoid weights. */
  measure?: Float64Array;
  /** An equation's place among the residuals, which are laid out as the state. */
  start?: number;
  /** The role of the field for which it can be solved, with all others held. */
  role?: Role;
  /** A block that is pointwise in the fields at some moments has a row for each, and gets them from `read`. */
  moments?: Moment[];
  residual(state: TensorState, read: (field: number) => tf.Tensor): tf.Tensor;
}

function equationBlock({ problem, stepWeights }: Objective, field: number): Block {
  return {
    kind: "equation",
    term: roleOf(field) === U ? "value" : "density",
    weights: stepWeights[field],
    measure: problem.grid.cells,
    start: equationStart(field, problem.grid),
    role: roleOf(field),
    residual: (state) => state.equation(field),
  };
}

/** Below this share of its peak, a target gives way. */
const FAINT = 1e-3;

/** How well the equations can be met, in natural units: with a target that has faint tails, only so well. */
export function attainable({ populations }: Problem): number {
  return populations.some(({ target }) => target && smallest(target) < FAINT * largestMagnitude(target))
    ? FAINT / 2
    : 0;
}

/**
 * m(T) = target, as the change of u(T) that would mend a miss: 2ν/r times its logarithm, which is Sinkhorn's step. No
 * grid can steer the far tails, so there u(T) is made smooth instead. Its mean, which is free, is held at 0.
 */
function missOfTarget(u: tf.Tensor, wholeU: tf.Tensor, m: tf.Tensor, population: Population, grid: Grid): tf.Tensor {
  const { diffusion, mobility, convex } = population;
  const faint = FAINT * largestMagnitude(population.target as Float64Array);
  const raised = (population.target as Float64Array).map((density) => Math.max(density, 0) + faint);
  const atNodes = (values: Float64Array): tf.Tensor => toTensor(values, [1, ...grid.shape]);
  const price = Math.max(2 * diffusion, grid.spacings[0] ** 2 / grid.timeStep) / (mobility || 1);
  const excess = tf.log(tf.div(tf.maximum(tf.add(m, constant(faint)), constant(faint / 2)), atNodes(raised)));
  const neighbours = grid.shape.flatMap((_, axis) => [-1, 1].map((step) => shifted(wholeU, axis, step, grid)));
  const bump = tf.sub(u, tf.mul(total(neighbours), constant(1 / neighbours.length)));
  const relaxing = tf.add(
    tf.mul(bump, atNodes(raised.map((each) => 0.5 * (faint / each) ** 2))),
    meanOverSpace(wholeU, grid),
  );
  return tf.sub(relaxing, tf.mul(excess, constant(convex ? price : -price)));
}

/** u(T) = G(m(T)), or m(T) = target. */
function endBlocks({ problem, stepWeights }: Objective, own: number): Block[] {
  const { grid, populations } = problem;
  const { terminalCost, target } = populations[own];
  if (!terminalCost && !target) return [];
  const [u, m] = [fieldOf(own, U), fieldOf(own, M)];
  const ofU = stepWeights[u][grid.steps - 1] / (grid.timeStep * grid.horizon);
  // A miss of a target counts in people.
  const peak = target ? largestMagnitude(target) : 1;
  const measure = grid.cells.map(
    (cell, node) => cell * (target ? (Math.abs(target[node]) / peak + FAINT ** 2) ** 2 : 1),
  );
  const residual: Block["residual"] = ({ fields, game }, read) => {
    if (target) return missOfTarget(read(u), range(fields[u], 0, grid.steps, 1), read(m), populations[own], grid);
    const variables: Variables = (name) => {
      const axis = grid.shape.findIndex((_, each) => name === meanName(each));
      if (axis >= 0) return meanPosition(range(fields[m], 0, grid.steps, 1), axis, grid);
      return (
        game.variables[name] ??
        read(
          fieldOf(
            populations.findIndex((_, index) => name === densityName(index)),
            M,
          ),
        )
      );
    };
    return tf.sub(read(u), evaluateFormula(terminalCost as Expression, variables));
  };
  const [start, moments] = [equationStart(u, grid) + grid.steps * grid.size, [{ timeIndex: grid.steps, later: 0 }]];
  return [
    {
      kind: "equation",
      term: "value",
      weights: Float64Array.of(ofU),
      measure,
      start,
      role: target ? undefined : U,
      moments,
      residual,
    },
  ];
}

/** One that is held stays in the list, with no weight, so that holding it changes no graph. */
function conditionBlock({ field, timeIndex, values, weight }: Condition, { shape, cells }: Grid): Block {
  return {
    kind: "condition",
    term: "misfit",
    weights: Float64Array.of(weight === HELD ? 0 : weight),
    measure: cells,
    moments: [{ timeIndex, later: 0 }],
    residual: (_, read) => tf.sub(read(field), toTensor(values, [1, ...shape])),
  };
}

function surveyBlocks({ problem, surveyWeight }: Objective, own: number): Block[] {
  const population = problem.populations[own];
  const block: Block = {
    kind: "surveys",
    term: "misfit",
    weights: Float64Array.of(surveyWeight),
    moments: population.surveys,
    residual: (_, read) => surveyResiduals(read(fieldOf(own, M)), population, problem.grid),
  };
  return population.surveys.length > 0 ? [block] : [];
}

function penaltyBlock({ orders, weights }: PenaltyTerm, { timeStep, spacings }: Grid): Block {
  const perSpacings = product([timeStep, ...spacings].map((spacing, axis) => spacing ** (-2 * orders[axis])));
  return {
    kind: "penalty",
    term: "penalty",
    weights: scale(Float64Array.from(weights), perSpacings),
    residual: (state) => state.differenced(orders),
  };
}

/** J as a list. The first blocks are the equations of the fields, in their order. */
export function blocksOf(objective: Objective): Block[] {
  const { problem, conditions, penalty } = objective;
  const { grid, populations, question } = problem;
  return [
    ...fieldsOf(problem).map((field) => equationBlock(objective, field)),
    ...populations.flatMap((_, own) => [...endBlocks(objective, own), ...surveyBlocks(objective, own)]),
    ...(question === "history" ? conditions : fitted(objective)).map((condition) => conditionBlock(condition, grid)),
    ...penalty.map((term) => penaltyBlock(term, grid)),
  ];
}
