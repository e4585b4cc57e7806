import { addScaled, difference, scale, sum, weightedDot } from "../../numerics/vectors.js";
import type { NodeValues } from "../../problem/spec.js";
import type { Calibration } from "../calibration/calibration.js";
import type { Persistence } from "../calibration/ensemble.js";
import { type Estimate, project, targetOf } from "../calibration/estimate.js";
import { floored, type Levels } from "../levels.js";
import { MAX_AXES } from "../limits.js";
import { Dynamics, slowMode } from "./dynamics.js";

/** The kernel strength · shape(x) · shape(y). A positive strength rewards being on the side where the crowd is. */
export interface Interaction {
  strength: number;
  shape: Float64Array;
  /** When the crowd departs from its target by b along the shape, u moves by response · b · shape. */
  response: number;
}

/** The calibrated mean field game, with one period as the unit of time. */
export interface Game {
  levels: Levels;
  diffusion: number;
  interaction?: Interaction;
  /** The density at the origin. */
  present: Float64Array;
  /** Its equilibrium, drift and season give the density that the rewards lead people to. */
  estimate: Estimate;
}

/** The fields at the origin and after each period. */
export interface Path {
  u: Float64Array[];
  m: Float64Array[];
}

/** Two camps with no one between them hardly mix; no diffusion is asked to make up for more than this. */
const SLOWEST_MODE = 0.1;
/** Attraction feeds on itself; at 1 it would have no bound. The fitted rates give at most about half of this. */
const STRONGEST_FEEDBACK = 0.5;

export function densityOf(levels: Levels, shares: Float64Array): Float64Array {
  return floored(levels, shares).map((share, node) => share / levels.cells[node]);
}

export function sharesOf({ cells }: Levels, m: Float64Array): Float64Array {
  return m.map((density, node) => density * cells[node]);
}

/** The shares of a density that the solver returned, summing to 1. */
export function readShares(levels: Levels, density: NodeValues): Float64Array {
  const shares = sharesOf(levels, flatten(density));
  return scale(shares, 1 / sum(shares));
}

export function flatten(values: NodeValues): Float64Array {
  return Float64Array.from((values as unknown[]).flat(MAX_AXES) as number[]);
}

/** The rate ρ at which a step of backward Euler leaves this fraction: 1 / (1 + ρ). */
function rateOf(persistence: number): number {
  return 1 / persistence - 1;
}

function fitRates(
  levels: Levels,
  m: Float64Array,
  persistence: Persistence,
  kernel: boolean,
): Pick<Game, "diffusion" | "interaction"> {
  const { shape, rate } = slowMode(levels, m);
  const mixing = Math.max(rate, SLOWEST_MODE);
  const wanted = rateOf(persistence.mean);
  if (!kernel) return { diffusion: wanted / mixing };
  // Diffusion alone restores the spread twice as fast as the mean. The kernel then brings the mean to its own pace.
  const unaided = rateOf(persistence.shape) / 2;
  const response = (unaided - wanted) / mixing;
  return { diffusion: unaided / mixing, interaction: { strength: (unaided + wanted) * response, shape, response } };
}

/**
 * The multiple a of the kernel's shape that u takes on. It answers the departure b that is left after the step, which it
 * changes itself: a = response · b(a), solved by a secant. An explicit answer would overshoot near empty levels.
 */
function reactionTo(departureUnder: (reaction: number) => number, response: number): number {
  const explicit = response * departureUnder(0);
  if (explicit === 0) return 0;
  const feedback = (response * departureUnder(explicit)) / explicit - 1;
  return explicit / (1 - Math.min(feedback, STRONGEST_FEEDBACK));
}

/** The game's bounded solution: u leads the target along its course, and the present relaxes towards the target. */
export function pathOf({ levels, diffusion, interaction, present, estimate }: Game, periods: number): Path {
  const dynamics = new Dynamics(levels, diffusion);
  const targetAt = (ahead: number): Float64Array => densityOf(levels, targetOf(estimate, ahead));
  const path: Path = { u: [], m: [] };
  for (let ahead = 0; ahead <= periods; ahead++) {
    const target = targetAt(ahead);
    const densityUnder = (value: Float64Array): Float64Array =>
      ahead === 0 ? present : dynamics.advance(path.m[ahead - 1], value, 1);
    const u = dynamics.valueFor(target, difference(target, targetAt(ahead - 1)));
    if (interaction) {
      const { shape, response } = interaction;
      const departureUnder = (reaction: number): number =>
        weightedDot(levels.cells, shape, difference(densityUnder(addScaled(u.slice(), reaction, shape)), target));
      addScaled(u, reactionTo(departureUnder, response), shape);
    }
    path.u.push(u);
    path.m.push(densityUnder(u));
  }
  return path;
}

export function fitGame({ levels, estimates, persistence }: Calibration, kernel: boolean): Game {
  const estimate = estimates[estimates.length - 1];
  const rates = fitRates(levels, densityOf(levels, estimate.equilibrium), persistence, kernel);
  return { levels, ...rates, present: densityOf(levels, project(estimate, 0)), estimate };
}
