import * as tf from "@tensorflow/tfjs";
import { constant, toTensor } from "../backend/tensors.js";
import { product, scale } from "../numerics/vectors.js";
import { densityName, meanName } from "../problem/coupling.js";
import type { Expression } from "../problem/formula.js";
import type { Grid } from "../problem/grid.js";
import type { Population } from "../problem/population.js";
import type { Role } from "./fields.js";
import { equationStart, fieldOf, fieldsOf, M, roleOf, U } from "./fields.js";
import type { Condition, PenaltyTerm } from "./formulation.js";
import { fitted, HELD } from "./formulation.js";
import type { Objective, Term } from "./objective.js";
import type { Variables } from "./tensors/formula.js";
import { evaluateFormula } from "./tensors/formula.js";
import type { TensorState } from "./tensors/state.js";
import { meanOverSpace, range } from "./tensors/stencils.js";
import { meanPosition } from "./tensors/surroundings.js";
import { surveyResiduals } from "./tensors/surveys.js";
import type { Moment } from "./time-scheme.js";

/** One part of J: Σ weight · residual², with the trapezoid weights too if it `integrates`. */
export interface Block {
  kind: "equation" | "condition" | "surveys" | "penalty";
  /** The term of J that it counts towards. */
  term: Term;
  /** One for each index of the residual's first axis, or one for all. */
  weights: Float64Array;
  integrates: boolean;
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
    integrates: true,
    start: equationStart(field, problem.grid),
    role: roleOf(field),
    residual: (state) => state.equation(field),
  };
}

/** u(T) = G(m(T)), or m(T) = target. A target leaves the mean of u free, so its equation also holds that at 0. */
function endBlocks({ problem, stepWeights }: Objective, own: number): Block[] {
  const { grid, populations } = problem;
  const { terminalCost, target } = populations[own];
  if (!terminalCost && !target) return [];
  const [u, m] = [fieldOf(own, U), fieldOf(own, M)];
  const [ofU, ofM] = [u, m].map((field) => stepWeights[field][grid.steps - 1] / (grid.timeStep * grid.horizon));
  const residual: Block["residual"] = ({ fields, game }, read) => {
    if (target) {
      const level = meanOverSpace(range(fields[u], 0, grid.steps, 1), grid);
      const missed = tf.sub(read(m), toTensor(target, [1, ...grid.shape]));
      return tf.add(tf.mul(missed, constant(targetScale(populations[own], ofU, ofM))), level);
    }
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
      integrates: true,
      start,
      role: target ? undefined : U,
      moments,
      residual,
    },
  ];
}

/** Puts a miss of the target in the units of u, with the sign of a terminal cost that would mend it. */
function targetScale({ convex }: Population, weightOfU: number, weightOfM: number): number {
  return (convex ? -1 : 1) * Math.sqrt(weightOfM / weightOfU);
}

/** One that is held stays in the list, with no weight, so that holding it changes no graph. */
function conditionBlock({ field, timeIndex, values, weight }: Condition, { shape }: Grid): Block {
  return {
    kind: "condition",
    term: "misfit",
    weights: Float64Array.of(weight === HELD ? 0 : weight),
    integrates: true,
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
    integrates: false,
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
    integrates: false,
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
