import * as tf from "@tensorflow/tfjs";
import { marked } from "../../backend/graph/trace.js";
import { multiplyBy } from "../../numerics/vectors.js";
import { densityName, meanName, positionsOf } from "../../problem/coupling.js";
import type { Grid } from "../../problem/grid.js";
import { neighbourOf, stepFrom } from "../../problem/grid.js";
import { spaceCoordinates } from "../../problem/sample.js";
import { fieldOf, M, U } from "../fields.js";
import type { GameTensors } from "./game.js";
import { alongAxis, shifted, sumOverSpace } from "./stencils.js";

/** The way to a neighbour: one step, up or down, along an axis. */
export interface Side {
  axis: number;
  step: number;
}

/** The labels of the marks by which the local terms are differentiated. */
export const LABELS = {
  copy: (field: number, offset: number[]): string => `copy ${field} ${offset}`,
  mean: (population: number, axis: number): string => `mean ${population} ${axis}`,
  local: (field: number): string => `local ${field}`,
};

/** The mean position of a density of the shape [t, ...space] along an axis. */
export function meanPosition(m: tf.Tensor, axis: number, grid: Grid): tf.Tensor {
  return tf.div(
    sumOverSpace(m, multiplyBy(positionsOf(grid)[axis], grid.cells), grid),
    sumOverSpace(m, grid.cells, grid),
  );
}

/**
 * What one population's equations read at each node, and at nodes near it. Every copy of a field is marked, so that a
 * term which is pointwise in the copies has its Jacobian's diagonals as derivatives.
 */
export class Surroundings {
  readonly grid: Grid;
  private readonly known = new Map<string, tf.Tensor>();

  /** `fields` has each field where the steps take it. */
  constructor(
    private readonly fields: tf.Tensor[],
    private readonly game: GameTensors,
    private readonly own: number,
  ) {
    this.grid = game.problem.grid;
  }

  /** A variable, at the node that these sides lead to. "u" and "m" are the population's own. */
  at(name: string, ...sides: Side[]): tf.Tensor {
    const { grid, game, own } = this;
    const offset = grid.shape.map((_, axis) => sides.find((side) => side.axis === axis)?.step ?? 0);
    const move = (tensor: tf.Tensor): tf.Tensor =>
      sides.reduce((moved, { axis, step }) => shifted(moved, axis, step, grid), tensor);
    const population = game.populations.findIndex((_, index) => name === densityName(index));
    const field = name === "u" ? fieldOf(own, U) : name === "m" ? fieldOf(own, M) : fieldOf(population, M);
    if (field >= 0) return this.marked(LABELS.copy(field, offset), () => move(this.fields[field]));
    const axis = grid.shape.findIndex((_, each) => name === meanName(each));
    if (axis >= 0)
      return this.marked(LABELS.mean(own, axis), () => meanPosition(this.fields[fieldOf(own, M)], axis, grid));
    return move({ ...game.variables, ...game.populations[own].coefficients }[name as "r"]);
  }

  /** A variable half-way to a neighbour. */
  between(name: string, side: Side): tf.Tensor {
    const { grid } = this;
    const { axis, step } = side;
    if (grid.periodic[axis] && spaceCoordinates(grid)[axis].names.includes(name)) {
      const before = (i: number): number => (step > 0 ? i : neighbourOf(grid, axis, i, step));
      return alongAxis(grid, axis, (i) => grid.axes[axis][before(i)] + grid.spacings[axis] / 2);
    }
    const [here, there] = [this.at(name), this.at(name, side)];
    return here === there ? here : tf.mul(0.5, tf.add(here, there));
  }

  /** factor / h, with the sign of the direction in which a side's neighbour truly lies. */
  perSpacing({ axis, step }: Side, factor: number = 1): tf.Tensor {
    return alongAxis(this.grid, axis, (i) => (stepFrom(this.grid, axis, i, step) * factor) / this.grid.spacings[axis]);
  }

  /** The change of u towards a neighbour, from the node that `from` leads to. */
  rise(side: Side, ...from: Side[]): tf.Tensor {
    return this.once(`rise ${JSON.stringify([side, from])}`, () =>
      tf.sub(this.at("u", side, ...from), this.at("u", ...from)),
    );
  }

  /** The slope of u along a side's axis, half-way to the neighbour. */
  slope(side: Side, ...from: Side[]): tf.Tensor {
    return this.once(`slope ${JSON.stringify([side, from])}`, () =>
      tf.mul(this.rise(side, ...from), this.perSpacing(side)),
    );
  }

  /** The slope of u at a node. */
  centralSlope(axis: number, ...from: Side[]): tf.Tensor {
    return tf.mul(0.5, tf.add(this.slope({ axis, step: -1 }, ...from), this.slope({ axis, step: 1 }, ...from)));
  }

  private marked(label: string, make: () => tf.Tensor): tf.Tensor {
    return this.once(label, () => marked(make(), label));
  }

  private once(key: string, make: () => tf.Tensor): tf.Tensor {
    const tensor = this.known.get(key) ?? make();
    this.known.set(key, tensor);
    return tensor;
  }
}
