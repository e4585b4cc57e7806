import type { Point } from "../../functional/compiled.js";
import { addConstant, addScaled, scale, split, sum, weightedDot } from "../../numerics/vectors.js";
import { secondDifferences } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import { evaluate, nest } from "../../problem/sample.js";
import type { NodeValues } from "../../problem/spec.js";
import type { Unknown } from "../../problem/unknowns.js";
import { densitiesOf } from "../diagnostics.js";
import type { Estimate } from "../types.js";
import { informationFactor, sizesOf, unitMoves } from "./priors.js";
import type { Sensitivity } from "./sensitivity.js";
import { changeFor } from "./sensitivity.js";

/** Before any data, an unknown number lies within about this many times its size of its first guess. */
const VAGUE = 30;
/** An unknown is undetermined if its standard error passes its size, or if it is nearly all owed to the others. */
const COLLINEAR = 30;

export interface Uncertainty {
  estimates: Record<string, Estimate<number | NodeValues>>;
  warnings: string[];
  /** Changes of the fields for independent moves of the unknowns, each of one standard error or, at most, their size. */
  modes: Float64Array[];
}

/** The relative error of second differences, (kh)² / 12, at the wavenumber k that the density has while it is observed. */
function truncationError(point: Point): number {
  const { grid, populations } = point.functional.objective.problem;
  const observed = densitiesOf(point).flatMap((times, own) =>
    populations[own].surveys.map(({ timeIndex }) => times[timeIndex]),
  );
  let [bend, slope] = [0, 0];
  for (const m of observed) {
    for (const second of secondDifferences(m, grid)) {
      bend += weightedDot(grid.cells, second, second);
      slope -= weightedDot(grid.cells, second, m);
    }
  }
  return bend / slope / 12 || 0;
}

/**
 * A function at its nodes, with the errors that these independent moves make. If its level moves nobody, as that of a
 * reward does not, its mean over space stays that of the guess.
 */
function functionEstimate(
  { start, meaning, series }: Required<Unknown>,
  { unknowns, grid }: Problem,
  moves: Float64Array[],
  { levelIsKnown, gridError }: { levelIsKnown: boolean; gridError: number },
): Estimate<NodeValues> {
  const { coordinates, waves } = series;
  const shape = coordinates.map(({ positions }) => positions.length);
  const times = coordinates[0].names[0] === "t" ? grid.times.length : 1;
  const shapes = waves.map((wave) => evaluate(wave.shape, coordinates));
  const sumOfWaves = (amplitudes: Float64Array, centred: boolean): Float64Array => {
    const values = shapes.reduce(
      (total, each, k) => addScaled(total, amplitudes[start + k], each),
      shapes[0].map(() => 0),
    );
    for (const atTime of centred && times < values.length ? split(values, times) : [])
      addConstant(atTime, -sum(atTime) / atTime.length);
    return values;
  };
  const found = sumOfWaves(unknowns.values, !levelIsKnown);
  const value = addScaled(
    addScaled(evaluate(unknowns.bind(meaning), coordinates), -1, sumOfWaves(unknowns.values, false)),
    1,
    found,
  );
  const errors = [...moves.map((move) => sumOfWaves(move, !levelIsKnown)), scale(found, gridError)];
  const standardError = value.map((_, node) => Math.hypot(...errors.map((error) => error[node])));
  return { value: nest(value, shape), standardError: nest(standardError, shape) };
}

function list(names: string[]): string {
  return new Intl.ListFormat("en").format(names);
}

/** `pulls` are how far the prior on the fields has moved each value, which counts as error too, as does the grid's. */
export function uncertaintyOf(
  sensitivity: Sensitivity,
  precisions: Float64Array,
  pulls: Float64Array,
  point: Point,
): Uncertainty {
  const { problem } = point.functional.objective;
  const { all, values } = problem.unknowns;
  const [gridError, sizes] = [truncationError(point), sizesOf(problem)];
  const moves = unitMoves(informationFactor(sensitivity, problem, precisions, VAGUE));
  const unknowns = all.map(({ series, ...unknown }) => {
    const { name, start: i } = unknown;
    const own = Math.max(sensitivity.information[i][i], 0);
    if (series) {
      const estimate = functionEstimate({ ...unknown, series }, problem, [...moves, pulls], {
        levelIsKnown: own > precisions[i],
        gridError,
      });
      return { name, estimate, vague: false, tied: false };
    }
    const scatter = Math.hypot(...moves.map((move) => move[i]));
    const standardError = Math.hypot(scatter, pulls[i], gridError * values[i]);
    const [alone, vague] = [own ** -0.5, standardError > sizes[i]];
    return {
      name,
      estimate: { value: values[i], standardError },
      vague,
      tied: alone < sizes[i] && (vague || scatter > COLLINEAR * alone),
    };
  });
  const tied = unknowns.filter((each) => each.tied).map(({ name }) => name);
  const vague = unknowns.filter((each) => each.vague && !(each.tied && tied.length > 1)).map(({ name }) => name);
  const warnings = [];
  if (vague.length > 0) {
    warnings.push(
      `The observations cannot determine ${list(vague)}: the standard error is larger than both the value and the first guess. Fix it, add data, or try another first guess.`,
    );
  }
  if (tied.length > 1)
    warnings.push(`The observations determine ${list(tied)} only together, not each alone. Fix one of them.`);
  return {
    estimates: Object.fromEntries(unknowns.map(({ name, estimate }) => [name, estimate])),
    warnings,
    modes: unitMoves(informationFactor(sensitivity, problem, precisions, 1)).map((move) =>
      changeFor(sensitivity, move),
    ),
  };
}
