import type { BandedMatrix } from "../../numerics/banded.js";
import { cholesky, solveFactored } from "../../numerics/dense.js";
import { dot, weightedDot } from "../../numerics/vectors.js";
import type { Problem } from "../../problem/problem.js";
import type { Sensitivity } from "./sensitivity.js";

// What is assumed of the unknowns. A number is vague. A function is a Gaussian process, whose waves' amplitudes fall
// off as in Matérn's spectrum; its size and its reach are those of the greatest marginal likelihood.

/** The wavenumbers beyond which the amplitudes may start to fall. */
const REACHES = [1.4, 2.8, 5.6];
/** Sizes are tried from the least that could show, doubling so many times. */
const DOUBLINGS = 22;
const FALL = 6;

/** For each unknown number, the larger of its first guess and its value, or 1 if the guess is 0. A function's are infinite. */
export function sizesOf({ spec, unknowns }: Problem): Float64Array {
  const sizes = unknowns.values.map(() => Infinity);
  for (const { name, start } of unknowns.all.filter(({ series }) => !series))
    sizes[start] = Math.max(Math.abs((spec.unknowns?.[name] as number) || 1), Math.abs(unknowns.values[start]));
  return sizes;
}

/** The factor of the information, with the functions' `precisions`, and numbers within `width` times their sizes. */
export function informationFactor(
  { information }: Sensitivity,
  problem: Problem,
  precisions: Float64Array,
  width: number,
): BandedMatrix {
  const prior = sizesOf(problem).map((size, i) => precisions[i] + (width * size) ** -2);
  // Rounding can leave information that is singular slightly indefinite.
  for (let factor = 1; factor < 1e30; factor *= 10) {
    const found = cholesky(
      information.map((row, i) => row.with(i, Math.max(row[i], 0) + factor * prior[i])),
      1e-9,
    );
    if (found) return found;
  }
  return cholesky(information.map((row, i) => row.map((_, j) => (i === j ? prior[i] : 0)))) as BandedMatrix;
}

/** The prior precision of each wave's amplitude, and 0 for the numbers. */
export function choosePrecisions(sensitivity: Sensitivity, problem: Problem): Float64Array {
  const { all, values } = problem.unknowns;
  const functions = all.flatMap(({ start, series }) => {
    if (!series) return [];
    const clearest = Math.max(...series.waves.map((_, k) => sensitivity.information[start + k][start + k]));
    const least = clearest > 0 ? clearest ** -0.5 : 1;
    const spectrum = (size: number, reach: number): number[] =>
      series.waves.map(({ wavenumber }) => (1 + (wavenumber / reach) ** 2) ** FALL / size ** 2);
    const spectra = Array.from({ length: DOUBLINGS }, (_, power) =>
      REACHES.map((reach) => spectrum(least * 2 ** power, reach)),
    );
    return [{ start, spectra: spectra.flat() }];
  });
  const precisions = values.map(() => 0);
  const deviance = (): number => {
    const factor = informationFactor(sensitivity, problem, precisions, 1);
    const halfSlope = values.map((value, i) => sensitivity.slopes[i] / 2 + precisions[i] * value);
    const ofPrior = precisions.reduce((total, precision) => (precision > 0 ? total + Math.log(precision) : total), 0);
    return (
      weightedDot(precisions, values, values) -
      dot(halfSlope, solveFactored(factor, halfSlope)) +
      factor.logDeterminant() -
      ofPrior
    );
  };
  for (const { start, spectra } of functions) precisions.set(spectra[spectra.length >> 1], start);
  for (const { start, spectra } of functions) {
    const scores = spectra.map((spectrum) => {
      precisions.set(spectrum, start);
      return deviance() || Infinity;
    });
    precisions.set(spectra[scores.indexOf(Math.min(...scores))], start);
  }
  return precisions;
}

/** A move of the unknowns for each coordinate in which the factored information is the identity. */
export function unitMoves(factor: BandedMatrix): Float64Array[] {
  return Array.from({ length: factor.size }, (_, i) => {
    const move = new Float64Array(factor.size).with(i, 1);
    factor.solveUpper(move);
    return move;
  });
}
