import { InputError } from "../../common/errors.js";
import type { Objective } from "../../functional/objective.js";
import { addScaled, dot, scale, weightedDot } from "../../numerics/vectors.js";
import { type Evidence, evidenceAt } from "./evidence.js";
import { informationFactor, unitMoves } from "./priors.js";
import { changeFor, type Sensitivity, withUnknownsMoved } from "./sensitivity.js";

/** ν changes by at most this factor in one step, which keeps it positive. */
const DIFFUSION_FACTOR = 2;
/** The step of the deviance's differences, in standard errors. */
const DIFFERENCE = 0.3;
const HALVINGS = 30;

/** An objective with other unknowns, and the fields that its minimiser should be near. */
export interface Proposal {
  objective: Objective;
  fields: Float64Array;
  /** The share of the move that was possible. */
  share: number;
}

/** As much of a move as keeps every formula finite, and ν within its factor. */
export function propose({ posterior: { point } }: Evidence, sensitivity: Sensitivity, move: Float64Array): Proposal {
  const before = point.functional.objective;
  for (let share = 1, tries = 0; tries < HALVINGS; share /= 2, tries++) {
    const part = scale(move.slice(), share);
    try {
      const objective = withUnknownsMoved(before, part);
      const ratios = objective.problem.populations.map(
        ({ diffusion }, own) => diffusion / before.problem.populations[own].diffusion,
      );
      if (ratios.some((ratio) => ratio > DIFFUSION_FACTOR || ratio < 1 / DIFFUSION_FACTOR)) continue;
      const fields = addScaled(changeFor(sensitivity, part), 1, point.fields);
      return { objective, fields, share };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { objective: before, fields: point.fields, share: 0 };
}

/**
 * Fisher's scoring step on the deviance, or on χ² alone, with the functions' prior, and the gain that it promises. For
 * a number the deviance's slope is a central difference along the fields' own response, as it includes that of two
 * log-determinants. Those hardly depend on a function's waves, which come first.
 */
export async function scoringStep(
  evidence: Evidence,
  sensitivity: Sensitivity,
  precisions: Float64Array,
  pause: () => Promise<boolean>,
  measure: "deviance" | "chiSquared" = "deviance",
): Promise<{ move: Float64Array; gain: number }> {
  const { functional } = evidence.posterior.point;
  const { problem } = functional.objective;
  const step = { move: new Float64Array(precisions.length), gain: 0 };
  const measured = (direction: Float64Array): number => {
    const [ahead, behind] = [DIFFERENCE, -DIFFERENCE].map((length) => {
      const { objective, fields, share } = propose(evidence, sensitivity, scale(direction.slice(), length));
      return { length: share * length, deviance: evidenceAt(objective, fields, functional)[measure] };
    });
    return (ahead.deviance - behind.deviance) / (ahead.length - behind.length);
  };
  for (const [i, direction] of unitMoves(informationFactor(sensitivity, problem, precisions, 1)).entries()) {
    if (!(await pause())) break;
    const ofData = precisions[i] > 0 ? dot(sensitivity.slopes, direction) : measured(direction);
    const slope = ofData + 2 * weightedDot(precisions, problem.unknowns.values, direction);
    if (!Number.isFinite(slope)) continue;
    addScaled(step.move, -slope / 2, direction);
    step.gain += slope ** 2 / 4;
  }
  return step;
}
