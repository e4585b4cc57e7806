import * as tf from "@tensorflow/tfjs";
import { marked } from "../../backend/graph/trace.js";
import { compactTensor, constant, toTensor } from "../../backend/tensors.js";
import { largestMagnitude } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import { isAtRest } from "../../problem/grid.js";
import { M, populationOf, roleOf } from "../fields.js";
import type { Objective } from "../objective.js";
import type { Moment } from "../time-scheme.js";
import { sharesOf } from "../time-scheme.js";
import { spatialTerms } from "./equations.js";
import type { GameTensors } from "./game.js";
import { difference, meanOverSpace, overSteps, range, thetaTensor } from "./stencils.js";

/** The label of the mark on a population's λ. */
export const constantLabel = (population: number): string => `constant ${population}`;

/** The state as tensors, with what several blocks read of it. */
export class TensorState {
  /** Each of the shape [t, ...space]. */
  readonly fields: tf.Tensor[];
  private readonly grid: Grid;
  private residuals?: tf.Tensor[];
  private readonly differences = new Map<string, tf.Tensor>();

  /** `stacked` has the shape [field, t, ...space]. */
  constructor(
    private readonly stacked: tf.Tensor,
    private readonly objective: Objective,
    readonly game: GameTensors,
  ) {
    this.fields = tf.unstack(stacked);
    this.grid = objective.problem.grid;
  }

  /** L1 or L2 at each step. */
  equation(field: number): tf.Tensor {
    this.residuals ??= isAtRest(this.grid) ? this.atRest() : this.evolving();
    return this.residuals[field];
  }

  /** A field at some moments, as [moment, ...space]. */
  at(field: number, moments: Moment[]): tf.Tensor {
    const { times, shape } = this.grid;
    if (moments.length === 1 && moments[0].later === 0) return range(this.fields[field], 0, moments[0].timeIndex, 1);
    const interpolation = new Float64Array(moments.length * times.length);
    for (const [row, moment] of moments.entries())
      for (const [timeIndex, share] of sharesOf(moment)) interpolation[row * times.length + timeIndex] = share;
    const rows = tf.reshape(this.fields[field], [times.length, -1]);
    return tf.reshape(tf.matMul(toTensor(interpolation, [moments.length, times.length]), rows), [-1, ...shape]);
  }

  /** Differences of all the fields less their priors: so many in time, and along each axis. */
  differenced(orders: number[]): tf.Tensor {
    const last = orders.findLastIndex((order) => order > 0);
    const found =
      this.differences.get(`${orders}`) ??
      (last < 0
        ? this.penalised()
        : difference(this.differenced(orders.with(last, orders[last] - 1)), last - 1, this.grid));
    this.differences.set(`${orders}`, found);
    return found;
  }

  private penalised(): tf.Tensor {
    const { problem, centring } = this.objective;
    const priors = problem.populations.map(({ coefficients: { uPrior } }) => uPrior);
    if (!centring && priors.every(({ values }) => largestMagnitude(values) === 0)) return this.stacked;
    const departures = this.fields.map((tensor, field) => {
      if (roleOf(field) === M) return tensor;
      const { values, shape } = priors[populationOf(field)];
      const change = tf.sub(tensor, compactTensor(values, shape));
      return centring ? tf.sub(change, meanOverSpace(change, this.grid)) : change;
    });
    return tf.stack(departures);
  }

  private evolving(): tf.Tensor[] {
    const thetas = this.objective.thetas.map((each) => thetaTensor(each, this.grid));
    const stepped = this.fields.map((tensor, field) => overSteps(tensor, thetas[roleOf(field)]));
    const terms = spatialTerms(
      stepped.map(({ value }) => value),
      this.game,
    );
    return terms.map((spatial, field) =>
      tf.add(tf.mul(constant(1 / this.grid.timeStep), stepped[field].change), spatial),
    );
  }

  /** λ is the mean of L1's other terms. That frees the means of both equations, which hold u's mean at 0 and m's mass. */
  private atRest(): tf.Tensor[] {
    const { grid } = this;
    return spatialTerms(this.fields, this.game).map((spatial, field) => {
      const drift = tf.mul(meanOverSpace(this.fields[field], grid), constant(1 / grid.timeStep));
      const { mass } = this.objective.problem.populations[populationOf(field)];
      if (roleOf(field) === M) return tf.add(spatial, tf.sub(drift, constant(mass / grid.volume / grid.timeStep)));
      return tf.sub(spatial, tf.add(marked(meanOverSpace(spatial, grid), constantLabel(populationOf(field))), drift));
    });
  }
}
