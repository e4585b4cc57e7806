import { CompiledFunctional, type Point } from "../../functional/compiled.js";
import { M, roleOf } from "../../functional/fields.js";
import { HELD } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { addScaled, dot, scale } from "../../numerics/vectors.js";
import { LinearSystem } from "../metric/linear-system.js";
import { firstPlan, type Plan } from "../metric/plans.js";

/** The error in J that a linear solve may leave. */
export const HARMLESS = 1e-3;

/** Gauss-Newton's quadratic model of J about a point, which Laplace's method integrates. */
export interface QuadraticModel {
  point: Point;
  system: LinearSystem;
  /** To the model's minimum, and J there. */
  step: Float64Array;
  leastJ: number;
}

/** Undefined if Gauss-Newton's matrix cannot be factored. */
function factored(point: Point, objective: Objective, plan: Plan): LinearSystem | undefined {
  const system = new LinearSystem(objective, plan);
  return system.use({ point }) ? system : undefined;
}

function quadraticModel(point: Point, plan: Plan): QuadraticModel {
  const { objective } = point.functional;
  const system = factored(point, objective, plan);
  if (!system)
    return { point, system: new LinearSystem(objective), step: point.fields.map(() => 0), leastJ: Number.NaN };
  const halfGradient = scale(point.gradient().slice(), 0.5);
  const step = scale(system.solve(halfGradient, HARMLESS).change, -1);
  return { point, system, step, leastJ: point.J + dot(halfGradient, step) };
}

/** How probable the surveys are under a game and its weights, with the fields integrated out. */
export interface Evidence {
  posterior: QuadraticModel;
  /** The same without the surveys, and with m(0) held where they put it. */
  prior: QuadraticModel;
  /** The surveys' χ², which counts the penalty and the residuals that they cause. */
  chiSquared: number;
  /** −2 ln (marginal likelihood), up to a constant. Infinite where it cannot be computed. */
  deviance: number;
}

/** One for each node of each survey, less one for its size, and less as many for an m(0) that is fitted. */
export function degreesOfFreedom({ problem: { grid, populations } }: Objective): number {
  const counts = populations.map(({ surveys, spec }) => surveys.length - (spec.m0 === undefined ? 1 : 0));
  return (
    Math.max(
      1,
      counts.reduce((total, count) => total + count),
    ) *
    (grid.size - 1)
  );
}

/**
 * Laplace's approximation about these fields. The prior's own integral is divided out: it changes with the game, and
 * without it a small ν, which lets the fields follow the noise, would look more probable than it is. m(0) is maximised
 * over instead: nothing is known of it beforehand, and a vague prior would favour games that forget it quickly.
 */
export function evidenceAt(objective: Objective, fields: Float64Array, earlier?: CompiledFunctional): Evidence {
  const plan = firstPlan(objective);
  const functional = new CompiledFunctional(objective, earlier);
  const posterior = quadraticModel(functional.at(fields), plan);
  const reached = functional.at(addScaled(fields.slice(), 1, posterior.step));
  // A long step may leave the domain of a logarithm.
  const least = Number.isFinite(reached.J) ? reached : posterior.point;
  const conditions = objective.conditions.map((each) => (roleOf(each.field) === M ? { ...each, weight: HELD } : each));
  const prior = quadraticModel(
    new CompiledFunctional({ ...objective, conditions, surveyWeight: 0 }, functional).at(least.fields),
    plan,
  );
  const chiSquared = posterior.leastJ - prior.leastJ;
  const narrowed = Number.isFinite(chiSquared) ? factored(least, { ...objective, conditions }, plan) : undefined;
  if (!narrowed) return { posterior, prior, chiSquared, deviance: Number.POSITIVE_INFINITY };
  const occam = narrowed.logDeterminant() - prior.system.logDeterminant();
  const scatter = -degreesOfFreedom(objective) * Math.log(objective.parameters.dataWeight);
  return { posterior, prior, chiSquared, deviance: chiSquared + occam + scatter };
}
