import * as tf from "@tensorflow/tfjs";
import { marked } from "../../backend/graph/trace.js";
import { constant, toTensor } from "../../backend/tensors.js";
import { InputError } from "../../common/errors.js";
import type { Grid } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Block } from "../blocks.js";
import { blocksOf } from "../blocks.js";
import { M, ROLES, roleOf } from "../fields.js";
import type { Objective, OwnTerm, Terms } from "../objective.js";
import { TERMS } from "../objective.js";
import { total } from "./equations.js";
import type { GameTensors } from "./game.js";
import { gameTensors } from "./game.js";
import { TensorState } from "./state.js";
import { range } from "./stencils.js";

/** The labels of the marks on each block's residual, and on the fields that it reads. */
export const BLOCK_LABELS = {
  residual: (block: number): string => `residual ${block}`,
  read: (block: number, field: number): string => `read ${block} ${field}`,
};

/** The numbers that a trace takes as arguments, so that one graph serves whatever their values are. */
export interface TracedNumbers {
  unknowns: tf.Tensor;
  /** For each block, and then for the caller's term. */
  weights: tf.Tensor[];
}

/** A field of the shape [t, ...space] with both ends of each periodic axis, as users see it. */
export function tensorWithEnds(field: tf.Tensor, { periodic }: Grid): tf.Tensor {
  return periodic.reduce(
    (closed, wraps, axis) => (wraps ? tf.concat([closed, range(closed, axis + 1, 0, 1)], axis + 1) : closed),
    field,
  );
}

function ownTerm(term: OwnTerm, fields: tf.Tensor[], { grid, spec }: Problem): tf.Tensor {
  const [u, m] = ROLES.map((role) => {
    const each = fields.filter((_, field) => roleOf(field) === role).map((field) => tensorWithEnds(field, grid));
    return spec.populations ? tf.stack(each) : each[0];
  });
  const value: unknown = term(u, m);
  if (value instanceof tf.Tensor && value.size === 1) return tf.reshape(value, []);
  const found = value instanceof tf.Tensor ? `a tensor of the shape [${value.shape}]` : `a ${typeof value}`;
  throw new InputError(`term: expected it to return a scalar tensor, such as a tf.sum, but found ${found}`);
}

/** J as TensorFlow.js ops, on the backend that is active when it is made. */
export class TensorFunctional {
  private readonly blocks: Block[];
  private readonly game: GameTensors;
  private readonly constants: { measures: (tf.Tensor | undefined)[]; weights: tf.Tensor[] };

  constructor(
    private readonly objective: Objective,
    traced?: TracedNumbers,
  ) {
    const { problem, thetas } = objective;
    this.blocks = blocksOf(objective);
    const { variables, populations, ...constants } = tf.tidy(() => {
      const { problem: _, ...game } = gameTensors(problem, thetas[M], traced?.unknowns);
      const weights = traced?.weights ?? [
        ...this.blocks.map((block) => toTensor(block.weights, [block.weights.length])),
        constant(1),
      ];
      return {
        ...game,
        weights,
        measures: this.blocks.map(({ measure }) => measure && toTensor(measure, problem.grid.shape)),
      };
    });
    this.game = { problem, variables, populations };
    this.constants = constants;
  }

  /** The state has the shape [field, t, ...space]. */
  evaluate(stacked: tf.Tensor): { J: tf.Scalar; terms: Terms<tf.Tensor> } {
    const { objective, blocks } = this;
    const { measures, weights } = this.constants;
    const state = new TensorState(stacked, objective, this.game);
    const sums = blocks.map(({ residual, moments = [] }, index) => {
      const values = residual(state, (field) => marked(state.at(field, moments), BLOCK_LABELS.read(index, field)));
      const squares = tf.square(marked(values, BLOCK_LABELS.residual(index)));
      const byRow = tf.reshape(
        weights[index],
        values.shape.map((_, axis) => (axis === 0 ? -1 : 1)),
      );
      return tf.sum(tf.mul(measures[index] ? tf.mul(squares, measures[index]) : squares, byRow));
    });
    const entries = TERMS.map((term) => [term, total(sums.filter((_, index) => blocks[index].term === term))]);
    const terms: Terms<tf.Tensor> = Object.fromEntries(entries);
    if (objective.term)
      terms.term = tf.mul(
        ownTerm(objective.term, state.fields, objective.problem),
        tf.reshape(weights[blocks.length], []),
      );
    return { J: total(Object.values(terms)) as tf.Scalar, terms };
  }

  dispose(): void {
    tf.dispose([this.constants, this.game.variables, this.game.populations]);
  }
}
