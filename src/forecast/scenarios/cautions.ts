import { addScaled, difference, sum } from "../../numerics/vectors.js";
import { createRuler } from "../evaluation/distances.js";
import type { Levels } from "../levels.js";

/** A level is emptied when it keeps less than this part of its share. */
const EMPTIED = 1e-3;
/** Levels that held this much between them are more than the tails. */
const NOTABLE_SHARE = 0.1;

/** From the shares at which the game rests before the change, and after. */
export function emptyingCautions(before: Float64Array, after: Float64Array): string[] {
  const emptied = sum(before.filter((share, level) => after[level] < EMPTIED * share));
  if (emptied <= NOTABLE_SHARE) return [];
  return [
    `it would in the end empty levels that hold ${Math.round(100 * emptied)}% of people. ` +
      "That is far from anything that the game was fitted to; try a smaller change.",
  ];
}

export function paceCautions(pace: number): string[] {
  if (pace === 1) return [];
  return [
    "sparse levels would hold the change back for longer than any swing in the data lasted, so its game runs " +
      `${Number(pace.toPrecision(2))} times as fast. Its timing is rough; fewer --bins may help.`,
  ];
}

/** A Wasserstein distance that counts for nothing. */
const NEGLIGIBLE = 0.01;

type Shift = [before: Float64Array, after: Float64Array];

/** Whether the shift at the end of the solved game differs from the steady one by more than that one's own size. */
export function tippingCautions(levels: Levels, [before, after]: Shift, [plain, solved]: Shift): string[] {
  const ruler = createRuler(levels);
  const expected = addScaled(difference(after, before), 1, plain);
  if (ruler.errors(solved, expected).wasserstein <= ruler.errors(after, before).wasserstein + NEGLIGIBLE) return [];
  return [
    "the crowd does not come to rest where the change was sized to leave it. The game is near a tipping point, " +
      "and may have more than one equilibrium; try a smaller change, or fewer --bins.",
  ];
}
