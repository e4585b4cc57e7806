import { quote } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { unravel } from "../../numerics/lattice.js";
import { sum } from "../../numerics/vectors.js";
import { signed } from "../describe.js";
import { type Levels, meansOf } from "../levels.js";
import { departsBy, type Shift } from "./sparse.js";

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

/** How far beyond all that was seen or forecast a share may go without a word. */
const FARTHEST = 0.15;

/** `usual` holds the shares that were seen, and those of the plain forecast. */
export function distanceCautions({ axes }: Series, usual: ArrayLike<number>[], shares: Float64Array[]): string[] {
  const excesses = Array.from(shares[0], (_, level) => {
    const [seen, own] = [usual, shares].map((all) => all.map((each) => each[level]));
    const rise = { level, share: Math.max(...own), bound: Math.max(...seen), word: "more" };
    const fall = { level, share: Math.min(...own), bound: Math.min(...seen), word: "less" };
    return [
      { ...rise, excess: rise.share - rise.bound },
      { ...fall, excess: fall.bound - fall.share },
    ];
  }).flat();
  const { level, share, bound, word, excess } = excesses.reduce((worst, each) =>
    each.excess > worst.excess ? each : worst,
  );
  if (excess <= FARTHEST) return [];
  const names = unravel(
    level,
    axes.map(({ levels }) => levels.length),
  ).map((index, axis) => quote(axes[axis].levels[index]));
  return [
    `it puts ${Math.round(100 * share)}% of people at ${names.join(" and ")}, where the data never had ${word} than ` +
      `${Math.round(100 * bound)}%. That is far from the data, so take it as a sketch, or try a smaller change.`,
  ];
}

/** A shift of the mean that nobody asked for is worth a word from this size. */
const NOTABLE_SHIFT = 0.1;

/** From the shares at which the game rests before conformity and volatility, and after. */
export function sideCautions(levels: Levels, shift: Shift): string[] {
  const [before, after] = shift.map((shares) => meansOf(levels, shares)[0]);
  if (Math.abs(after - before) < NOTABLE_SHIFT) return [];
  return [`it would in the end also move the mean by ${signed(after - before)}, as the larger camp draws the rest.`];
}

export function restCaution(pace: number): string {
  const hastened = pace > 1 ? ` and ${Number(pace.toPrecision(2))} times as fast,` : "";
  return (
    "the game is slow or touchy about this change, as it can be with sparse levels, two camps or sudden events. So it was solved at " +
    `rest,${hastened} and its effect added to the plain forecast; its timing is rough.`
  );
}

/** A Wasserstein distance that counts for nothing. */
const NEGLIGIBLE = 0.01;

/** From the shift of the steady state, and that at the end of the solved game. */
export function tippingCautions(levels: Levels, steady: Shift, solved: Shift): string[] {
  if (!departsBy(levels, steady, solved, 1, NEGLIGIBLE)) return [];
  return [
    "the crowd does not come to rest where the change was sized to leave it. The game is near a tipping point, " +
      "and may have more than one equilibrium; try a smaller change, or fewer bins (--bins).",
  ];
}
