import { futureDates, hourOf } from "../data/calendar.js";
import type { Period, Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import type { Calibration } from "./calibration/calibration.js";
import { driftAfter } from "./calibration/state.js";
import { type Game, sharesOf } from "./game/game.js";
import { meansOf } from "./levels.js";
import type { Terms } from "./options.js";

/** Effects on the mean below this round to nothing. */
const NOTICEABLE = 0.0005;

export function signed(value: number): string {
  return Math.abs(value) < NOTICEABLE ? "0.000" : `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(3)}`;
}

function phaseName(date: string, period: Period): string {
  if (period === "hour") return `at ${String(hourOf(date)).padStart(2, "0")}:00`;
  const spell = (format: Intl.DateTimeFormatOptions): string =>
    new Date(date).toLocaleDateString("en-US", { ...format, timeZone: "UTC" });
  if (period === "day") return `on ${spell({ weekday: "long" })}s`;
  return period === "month" ? `in ${spell({ month: "long" })}` : `in the ${period} of ${spell({ month: "long" })}`;
}

function describeSeason(series: Series, { levels, estimate }: Game): string[] {
  const { season, step } = estimate;
  if (season.length === 0) return [];
  const phases = futureDates(series, season.length).map((date, index) => ({
    date,
    effect: meansOf(levels, season[(step + index + 1) % season.length])[0],
  }));
  phases.sort((a, b) => a.effect - b.effect);
  const [lowest, highest] = [phases[0], phases[phases.length - 1]];
  if (highest.effect - lowest.effect < 4 * NOTICEABLE) return ["The data show no seasonal effect on the mean."];
  if (step - series.observations[0].step < season.length) {
    return [
      `No season has come round twice, so the seasonal effects (${signed(lowest.effect)} to ${signed(highest.effect)}) mean little.`,
    ];
  }
  const subject = series.axes.length > 1 ? "the first axis's mean" : "the mean";
  return [
    `Seasonal effects move ${subject} most by ${signed(highest.effect)} ${phaseName(highest.date, series.period)} and ${signed(lowest.effect)} ${phaseName(lowest.date, series.period)}.`,
  ];
}

function describeInteraction({ interaction }: Game): string[] {
  if (!interaction) return [];
  const effect =
    interaction.strength > 0
      ? "Opinions attract: a swing of the mean outlasts what diffusion alone would allow"
      : "Opinions repel: a swing of the mean is undone sooner than by diffusion alone";
  return [`${effect} (kernel strength ${interaction.strength.toPrecision(2)}).`];
}

function describePollsters({ pollsters, samples }: Calibration): string[] {
  if (pollsters.length === 0) return [];
  return [
    `The level is that of the average pollster, from ${counted(samples.flat().length, "poll")} by ` +
      `${counted(pollsters.length, "pollster")}. A lean is shrunk towards 0 where its polls are few.`,
  ];
}

/** The fitted model in plain words. `series` ends at the origin. */
export function describe(series: Series, calibration: Calibration, game: Game, terms: Terms): string[] {
  const { period } = series;
  const { levels, estimate, present, diffusion } = game;
  const means = (shares: Float64Array, factor = 1): string => {
    const values = meansOf(levels, shares).map((mean) => signed(factor * mean));
    return values.length > 1 ? `(${values.join(", ")})` : values[0];
  };
  const halfLife = Math.log(0.5) / Math.log(calibration.persistence.mean);
  const used = calibration.observations.length;
  return [
    `Fitted to ${used < series.observations.length ? "the latest " : ""}${counted(used, period)}. ` +
      `With the noise filtered out, mean sentiment stands at ${means(sharesOf(levels, present))}; ` +
      `its slow equilibrium is ${means(estimate.equilibrium)}.`,
    `A departure from the equilibrium halves in ${halfLife.toFixed(1)} ${period}s ` +
      `(diffusion ${diffusion.toPrecision(2)} per ${period}).`,
    ...describeInteraction(game),
    ...(terms.momentum
      ? [`Momentum carries the mean a further ${means(estimate.drift, driftAfter(Infinity))} as it fades.`]
      : []),
    ...describeSeason({ ...series, observations: calibration.calendar }, game),
    ...describePollsters(calibration),
  ];
}

/** The note that heads the calibrated problem's file. */
export function describeProblem(origin: string, period: Period): string {
  return (
    `Calibrated on data up to ${origin}. Each time step is one ${period}, and a share is m times its node's ` +
    "trapezoid weight. Its u0 fits these rewards and no others: to change the game, use forecast --scenario."
  );
}
