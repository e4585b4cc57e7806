import type { Calibration } from "../calibration/calibration.js";
import type { Lean } from "../calibration/estimate.js";
import type { Coverage, PeriodIntervals } from "../types.js";
import { pastMisses } from "./misses.js";
import { intervalsAround, quantities } from "./quantities.js";
import { halfWidths, volatilityOf } from "./widths.js";

/** The intervals around shares that are forecast for so many periods after the origin, with a pollster's lean or none. */
export type IntervalsOf = (shares: Float64Array, ahead: number, lean?: Lean) => Record<Coverage, PeriodIntervals>;

/** Intervals up to the horizon, from the errors that past calibrations made at each lead. */
export function createIntervals(calibration: Calibration, horizon: number): IntervalsOf {
  const { levels, observations, estimates } = calibration;
  const silence = estimates[estimates.length - 1].step - observations[observations.length - 1].step;
  const nextPeriod = pastMisses(calibration, 1);
  const volatilities = nextPeriod[0].sizes.map((_, quantity) => volatilityOf(nextPeriod, quantity));
  const widths = Array.from({ length: horizon }, (_, index) =>
    halfWidths(pastMisses(calibration, silence + index + 1), volatilities, observations.length - 1),
  );
  return (shares, ahead, lean) => {
    const centres = quantities(levels, shares);
    const around = (coverage: Coverage): PeriodIntervals =>
      intervalsAround(
        levels,
        centres,
        widths[ahead - 1][coverage].map((width) => width * (lean?.spread ?? 1)),
      );
    return { "80": around("80"), "95": around("95") };
  };
}
