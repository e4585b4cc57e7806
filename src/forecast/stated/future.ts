import { difference, scale } from "../../numerics/vectors.js";
import { type Future, movedAs } from "../futures/future.js";
import { houseDesign } from "../model/effects.js";
import { UNCAPPING } from "../model/filter.js";
import type { Fit } from "../model/fit.js";
import type { Source } from "../model/forward.js";
import { eachPart } from "../model/parts.js";

/** What a fitted game says of the periods ahead, if it is true. */
export interface GameCourse {
  shares: Float64Array[];
  /** Draws from the posterior of the shares, less their forecast. */
  deviations: Float64Array[][];
  /** The size of a survey whose sampling noise is the scatter about the fit. */
  people: number;
  /** The chance that the game is wrong. */
  doubt: number;
}

/**
 * If the game is true, it errs by what the surveys leave open and by a survey's noise. If not, it errs as the default
 * model does, and by its distance from that. The variances are mixed by the doubt about the game.
 */
export function gameFuture(
  fit: Fit,
  usualOf: (source?: Source) => Future,
  { shares, deviations, people, doubt }: GameCourse,
): (source?: Source) => Future {
  const { levels, present, uncertainty } = fit;
  const usual = usualOf();
  const scaled = (modes: Future["modes"], weight: number): Future["modes"] =>
    weight > 0 ? modes.map((mode) => mode.map((change) => scale(change.slice(), Math.sqrt(weight)))) : [];
  const distance = shares.map((each, index) => difference(each, usual.shares[index]));
  const modes = [...scaled([distance, ...usual.modes], doubt), ...scaled(deviations, (1 - doubt) / deviations.length)];
  return (source) => {
    const own = source ? usualOf(source) : usual;
    const spreads = eachPart((part) => {
      const spread = own.spreads[part];
      const ofLean = source?.houses ? UNCAPPING * uncertainty[part].ofRows(houseDesign(fit, source.houses)) : 0;
      const level = spread.level.map((variance) => doubt * variance + (1 - doubt) * ofLean);
      const sampling = ((source?.noise ?? 1) * present.personal[part]) / people;
      return { ...spread, level, noise: spread.noise.map((variance) => doubt * variance + (1 - doubt) * sampling) };
    });
    return { ...(source ? movedAs(levels, own, usual.shares, shares) : { ...own, shares }), spreads, modes };
  };
}
