import { unravel } from "../../numerics/lattice.js";
import { ModeBasis } from "../../numerics/mode-basis.js";
import type { Grid } from "../../problem/grid.js";

/** At t = T, the mode j of u is taken to be at most this many times u0's variation, over j³. */
const AMPLITUDE = 5;
/** The error in one mode of the data, as a share of their relative error. */
const PER_MODE = 0.1;
/** Along each axis, later modes than this add nothing. */
const MODES = 12;

/**
 * What u may hold at each time, relative to the variation of u0, that the data cannot show. The mode that diffusion
 * damps at the rate λ is e^(λT) times smaller at t = 0 than at T. Once that puts it below the data's error, only its
 * smoothness bounds it.
 */
export function hiddenModes(grid: Grid, diffusion: number, dataError: number): number[] {
  const { shape, spacings, times, horizon } = grid;
  const { axes } = new ModeBasis(grid);
  const counts = shape.map((nodes) => Math.min(nodes, MODES));
  const squares = times.map(() => 0);
  for (let mode = 1; mode < counts.reduce((a, b) => a * b); mode++) {
    const orders = unravel(mode, counts);
    const rate = diffusion * Math.hypot(...orders.map((j, axis) => axes[axis].phaseOf(j) / spacings[axis])) ** 2;
    // More axes have more modes of each order to share its amplitude.
    const bound = AMPLITUDE / (Math.hypot(...orders) ** 3 * Math.hypot(...orders) ** ((shape.length - 1) / 2));
    const atEnd = 1 / Math.hypot(1 / bound, Math.exp(-rate * horizon) / (PER_MODE * dataError));
    for (const [timeIndex, t] of times.entries()) squares[timeIndex] += (atEnd * Math.exp(-rate * (horizon - t))) ** 2;
  }
  return squares.map(Math.sqrt);
}
