import { InputError } from "../../common/errors.js";
import type { Point } from "../../functional/compiled.js";
import { M } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import type { BandedMatrix } from "../../numerics/banded.js";
import { cholesky, solveFactored } from "../../numerics/dense.js";
import { addScaled, scale, split, weightedDot } from "../../numerics/vectors.js";
import { secondDifferences } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Estimate } from "../types.js";
import { type Evidence, evidenceAt } from "./evidence.js";
import { type Sensitivity, withUnknownsMoved } from "./sensitivity.js";

/** Before any data, an unknown lies within about this many times its size of its first guess. */
const VAGUE = 30;
/** ν changes by at most this factor in one step, which keeps it positive. */
const DIFFUSION_FACTOR = 2;
/** The step of the deviance's differences, in standard errors. */
const DIFFERENCE = 0.3;
const HALVINGS = 30;

/** For each unknown, the larger of its first guess and its value, or 1 if the guess is 0. */
function sizesOf({ spec, unknowns }: Problem): number[] {
  return Object.entries(unknowns).map(([name, value]) =>
    Math.max(Math.abs(spec.unknowns?.[name] || 1), Math.abs(value)),
  );
}

/** The factor of the information, with that of a prior whose standard deviations are `width` times the sizes. */
function informationFactor({ information }: Sensitivity, problem: Problem, width: number): BandedMatrix {
  const sizes = sizesOf(problem);
  const withPrior = (precision: number): BandedMatrix | undefined =>
    cholesky(
      information.map((row, i) => row.with(i, Math.max(row[i], 0) + precision / sizes[i] ** 2)),
      1e-9,
    );
  // Rounding can leave information that is singular slightly indefinite.
  for (let precision = width ** -2; precision < 1e30; precision *= 10) {
    const factor = withPrior(precision);
    if (factor) return factor;
  }
  return cholesky(sizes.map((size, i) => sizes.map((_, j) => (i === j ? (width * size) ** -2 : 0)))) as BandedMatrix;
}

/** A move of the unknowns for each coordinate in which the factored information is the identity. */
function unitMoves(factor: BandedMatrix): Float64Array[] {
  return Array.from({ length: factor.size }, (_, i) => {
    const move = new Float64Array(factor.size).with(i, 1);
    factor.solveUpper(move);
    return move;
  });
}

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
      const [from, to] = [before, objective].map(({ problem }) => problem.diffusion);
      if (to > DIFFUSION_FACTOR * from || from > DIFFUSION_FACTOR * to) continue;
      const fields = sensitivity.fields.reduce(
        (sum, change, i) => addScaled(sum, part[i], change),
        point.fields.slice(),
      );
      return { objective, fields, share };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { objective: before, fields: point.fields, share: 0 };
}

/**
 * Fisher's scoring step on the deviance, or on χ² alone, and the gain that it promises. The slope is a central difference along the
 * fields' own response, as it includes that of two log-determinants.
 */
export async function scoringStep(
  evidence: Evidence,
  sensitivity: Sensitivity,
  pause: () => Promise<boolean>,
  measure: "deviance" | "chiSquared" = "deviance",
): Promise<{ move: Float64Array; gain: number }> {
  const { problem } = evidence.posterior.point.functional.objective;
  const directions = unitMoves(informationFactor(sensitivity, problem, 1));
  const step = { move: new Float64Array(directions.length), gain: 0 };
  for (const direction of directions) {
    if (!(await pause())) break;
    const [ahead, behind] = [DIFFERENCE, -DIFFERENCE].map((length) => {
      const { objective, fields, share } = propose(evidence, sensitivity, scale(direction.slice(), length));
      return { length: share * length, deviance: evidenceAt(objective, fields)[measure] };
    });
    const slope = (ahead.deviance - behind.deviance) / (ahead.length - behind.length);
    if (!Number.isFinite(slope)) continue;
    addScaled(step.move, -slope / 2, direction);
    step.gain += slope ** 2 / 4;
  }
  return step;
}

export interface Uncertainty {
  estimates: Record<string, Estimate>;
  warnings: string[];
  /** Changes of the fields for independent moves of the unknowns, each of one standard error or, at most, their size. */
  modes: Float64Array[];
}

function list(names: string[]): string {
  return new Intl.ListFormat("en").format(names);
}

/** An unknown is undetermined if its standard error passes its size, or if it is nearly all owed to the others. */
const COLLINEAR = 30;

/** The relative error of second differences, (kh)² / 12, at the wavenumber k that the density has while it is observed. */
function truncationError({ functional, fields }: Point): number {
  const { grid, surveys } = functional.objective.problem;
  const densities = split(split(fields, 2)[M], grid.times.length);
  const errors = surveys.flatMap(({ level }) =>
    secondDifferences(densities[level], grid).map((second) => ({
      bend: weightedDot(grid.cells, second, second),
      slope: -weightedDot(grid.cells, second, densities[level]),
    })),
  );
  const total = (part: "bend" | "slope"): number => errors.reduce((sum, each) => sum + each[part], 0);
  return total("bend") / total("slope") / 12 || 0;
}

/** `pulls` are how far the prior has moved each unknown, which counts as error too, as does the grid's. */
export function uncertaintyOf(sensitivity: Sensitivity, pulls: Float64Array, point: Point): Uncertainty {
  const { problem } = point.functional.objective;
  const gridError = truncationError(point);
  const factor = informationFactor(sensitivity, problem, VAGUE);
  const sizes = sizesOf(problem);
  const unknowns = Object.entries(problem.unknowns).map(([name, value], i) => {
    const scatter = Math.sqrt(
      solveFactored(
        factor,
        sizes.map((_, j) => Number(i === j)),
      )[i],
    );
    const standardError = Math.hypot(scatter, pulls[i], gridError * value);
    const alone = 1 / Math.sqrt(Math.max(sensitivity.information[i][i], 0));
    const vague = standardError > sizes[i];
    return {
      name,
      value,
      standardError,
      vague,
      tied: alone < sizes[i] && (vague || scatter > COLLINEAR * alone),
    };
  });
  const tied = unknowns.filter((each) => each.tied).map(({ name }) => name);
  const vague = unknowns.filter((each) => each.vague && !(each.tied && tied.length > 1)).map(({ name }) => name);
  const warnings = [
    ...(vague.length > 0
      ? [
          `The observations cannot determine ${list(vague)}: the standard error is larger than both the value and the first guess. Fix it, add data, or try another first guess.`,
        ]
      : []),
    ...(tied.length > 1
      ? [`The observations determine ${list(tied)} only together, not each alone. Fix one of them.`]
      : []),
  ];
  const modes = unitMoves(informationFactor(sensitivity, problem, 1)).map((move) =>
    sensitivity.fields.reduce(
      (sum, change, i) => addScaled(sum, move[i], change),
      new Float64Array(sensitivity.fields[0].length),
    ),
  );
  return {
    estimates: Object.fromEntries(unknowns.map(({ name, value, standardError }) => [name, { value, standardError }])),
    warnings,
    modes,
  };
}
