import { futureDates, hourOf } from "../data/calendar.js";
import type { Period } from "../data/series.js";
import { counted, listed } from "../data/wording.js";
import type { Game } from "./game/game.js";
import { meansOf } from "./levels.js";
import { type Design, persistenceOf, read, TREND } from "./model/components.js";
import type { Fit } from "./model/fit.js";
import { EVENT_CAVEAT } from "./narrative/words.js";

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

function meansIn({ levels, mean }: Fit, design: Design): number[] {
  return meansOf(levels, read(mean, design, levels.size));
}

function describeSeason(fit: Fit): string[] {
  const {
    series,
    calendar,
    origin,
    layout: { cycle, firstSeason },
  } = fit;
  if (cycle === 0) return [];
  const phases = futureDates({ ...series, observations: calendar }, cycle).map((date, index) => ({
    date,
    effect: meansIn(fit, [[firstSeason + ((origin + index + 1) % cycle), 1]])[0],
  }));
  phases.sort((a, b) => a.effect - b.effect);
  const [lowest, highest] = [phases[0], phases[phases.length - 1]];
  if (origin - calendar[0].step < cycle) {
    return [
      `No season has come round twice, so the seasonal effects (${signed(lowest.effect)} to ${signed(highest.effect)}) mean little.`,
    ];
  }
  if (highest.effect - lowest.effect < 4 * NOTICEABLE) return ["The data show no seasonal effect on the mean."];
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

function describePollsters({ pollsters, samples }: Fit): string[] {
  if (pollsters.length === 0) return [];
  return [
    `The level is that of the average pollster, from ${counted(samples.flat().length, "poll")} by ` +
      `${counted(pollsters.length, "pollster")}. A lean is shrunk towards 0 where its polls are few.`,
  ];
}

function describeDrivers({ drivers, ensemble: { filters, weights }, origin }: Fit): string[] {
  if (drivers.length === 0) return [];
  const heed = weights.current[0].reduce(
    (sum, weight, index) => sum + (filters[index].candidate.usesDrivers ? weight : 0),
    0,
  );
  const guessed = drivers.filter(({ values }) => !values.has(origin + 1)).map(({ name }) => name);
  return [
    `By how much they have helped so far, the forecast heeds ${Math.round(100 * heed)}% of the drivers' effects.` +
      (guessed.length > 0
        ? ` No future is given for ${listed(guessed)}, so it is forecast too, and the intervals allow for that.`
        : ""),
  ];
}

/** The fitted model in plain words. */
export function describe(fit: Fit, game: Game): string[] {
  const {
    series: { period, observations },
    levels,
    present,
    layout,
  } = fit;
  const spelled = (means: number[]): string =>
    means.length > 1 ? `(${means.map(signed).join(", ")})` : signed(means[0]);
  const trend = meansIn(fit, [[TREND, persistenceOf(TREND) - 1]]);
  return [
    `Fitted to ${fit.isCut ? "the latest " : ""}${counted(observations.length, period)}. ` +
      `With the noise filtered out, mean sentiment stands at ${spelled(meansOf(levels, present.shares))}; ` +
      `its slow equilibrium is ${spelled(meansOf(levels, game.lasting))}.`,
    `In the game, a departure from the course halves in ${(Math.log(0.5) / Math.log(game.persistence)).toFixed(1)} ${period}s ` +
      `(diffusion ${game.diffusion.toPrecision(2)} per ${period}).`,
    ...describeInteraction(game),
    ...(trend.some((slope) => Math.abs(slope) >= 2 * NOTICEABLE)
      ? [`A trend moves the mean by ${spelled(trend)} a ${period}, and slowly fades.`]
      : []),
    ...describeSeason(fit),
    ...describePollsters(fit),
    ...describeDrivers(fit),
    ...(layout.events.length > 0 ? [EVENT_CAVEAT] : []),
  ];
}

/** The note that heads the calibrated problem's file. */
export function describeProblem(origin: string, period: Period): string {
  return (
    `Calibrated on data up to ${origin}. Each time step is one ${period}, and a share is m times its node's ` +
    "trapezoid weight. Its u0 fits these rewards and no others: to change the game, use forecast --scenario."
  );
}
