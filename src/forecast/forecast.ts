import { InputError } from "../common/errors.js";
import type { Group, Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { datesAhead, expectationOf, latestOf, outlookOf, pastPeriods, pollsterForecasts } from "./answers.js";
import { silenceCautions } from "./cautions.js";
import { checkGroups, checkLength, checkSeries, checkSize, numbersIn, numbersInPeriod } from "./check-series.js";
import { createDraws } from "./futures/draws.js";
import type { Future } from "./futures/future.js";
import { periodsOf } from "./futures/intervals.js";
import { questionsOf } from "./futures/questions.js";
import { drawCount, simulate, simulateGroups } from "./futures/simulate.js";
import { type Executor, eachGroup, inTurn } from "./groups.js";
import { levelsOf, netOf } from "./levels.js";
import { MAX_HISTORY_NUMBERS, MAX_HISTORY_PERIODS, MIN_HISTORY } from "./limits.js";
import { driverEffects, eventEffects } from "./model/effects.js";
import { createFitter } from "./model/fit.js";
import { historyOf } from "./model/history.js";
import { calendarOf, type Panel } from "./model/panel.js";
import { samplesOf } from "./model/samples.js";
import { withSummary } from "./narrative/summary.js";
import { type Control, type ForecastOptions, forecastSettings, type Settings } from "./options.js";
import { createPause } from "./pause.js";
import { checkEvents } from "./periods.js";
import { predict } from "./predict.js";
import { carried, totalOf, weightedSum, weightsOf } from "./total.js";
import type { Forecast, GroupForecast } from "./types.js";

/** A forecast that has no draws yet, and the distribution to draw them from. It is left out where nothing needs it. */
export type Undrawn = Forecast & { future?: Future };

/** Shares that stand in place of the model's own, as a total's are the sum of its groups'. */
interface Given {
  periods: Float64Array[];
  /** By date. */
  history: Map<string, Float64Array>;
  expected?: Float64Array;
}

/** Checks all that can be checked before any work, and returns warnings. */
function checkRequest(all: Series[], calendar: Series, settings: Settings): string[] {
  const { horizon, scenarios, game, paths, chances, events } = settings;
  // What a stated game infers of a period takes about as many numbers as a forecast of it.
  const inferred = ({ observations }: Series): number =>
    game ? horizon + Math.min(game.window, observations.length) : 0;
  const sizeOf = (series: Series): number =>
    numbersIn(series, horizon, scenarios.length, paths) + inferred(series) * numbersInPeriod(series);
  // The total's draws are kept while the groups' are added up, packed four times as tightly as a result.
  const ofTotal = all.length > 1 ? (drawCount(settings) * horizon * levelsOf(calendar.axes).size) / 4 : 0;
  if (all.length > 1 || all[0].polls || paths) {
    const remedy = `Choose ${paths ? "fewer paths (--paths) or " : ""}a shorter horizon (--horizon), or keep fewer rows (--where).`;
    checkSize(
      all.reduce((sum, series) => sum + sizeOf(series), ofTotal),
      remedy,
    );
  }
  questionsOf(chances, calendar.axes, levelsOf(calendar.axes));
  return calendar.observations.length > 0 ? checkEvents(events, calendar, horizon) : [];
}

/** A group that has been silent for longer than it ever spoke has made no error at such a lead to judge by. */
function checkSilence({ observations, period }: Series, { calendar }: Panel): void {
  const last = observations[observations.length - 1];
  const silence = calendar[calendar.length - 1].step - last.step;
  if (silence <= last.step - observations[0].step) return;
  throw new InputError(
    `The data end on ${last.date}, ${counted(silence, period)} before the latest group's, which is longer than they span.`,
  );
}

/** The forecast of a series that has been checked. */
export async function forecastSeries(
  series: Series,
  settings: Settings,
  { signal, onProgress }: Control,
  panel?: Panel,
  given?: Given,
): Promise<Undrawn> {
  checkLength(series, MIN_HISTORY, "forecast");
  if (panel) checkSilence(series, panel);
  const { horizon, events } = settings;
  const { period, axes, observations } = series;
  const pause = createPause(signal);
  const fitTo = createFitter(series, settings, panel);
  // The solve counts as one more unit of work after the observations.
  let total = 0;
  const onObserved = (done: number, count: number): Promise<void> => {
    total ||= count + 2;
    onProgress?.({ done: Math.min(done, total - 1), total });
    return pause();
  };
  const expectation = expectationOf(
    await fitTo(observations.length - 1, onObserved),
    samplesOf(series).samples[observations.length - 1],
  );
  const fit = await fitTo(observations.length, onObserved);
  const { levels, calendar, origin } = fit;

  const occasion = { signal, isOneOfMany: (panel?.groups ?? 1) > 1, given: given?.periods };
  const { future, futureOf, explain, ...outcome } = await predict(fit, settings, occasion);
  const { warnings, ...explanation } = await explain();
  const dates = datesAhead(fit, horizon);
  const periods = periodsOf(levels, dates, future);
  const affordable = Math.max(2, Math.floor(MAX_HISTORY_NUMBERS / ((panel?.groups ?? 1) * numbersInPeriod(series))));
  const smoothed = historyOf(fit, origin + 1 - Math.min(affordable, MAX_HISTORY_PERIODS));
  const history = pastPeriods(fit, smoothed, given?.history);
  const periodsSinceData = origin - observations[observations.length - 1].step;
  onProgress?.({ done: total, total });
  return {
    format: "mfgcast-forecast",
    version: 1,
    origin: calendar[calendar.length - 1].date,
    period,
    axes,
    periods,
    outlook: outlookOf(fit, future, history[history.length - 1], periods[horizon - 1], horizon),
    latest: latestOf(fit, given?.expected ? { ...expectation, shares: [given.expected] } : expectation),
    history,
    ...(events.length > 0 && { events: eventEffects(fit, events) }),
    ...(fit.drivers.length > 0 && { drivers: driverEffects(fit) }),
    ...(series.polls && { pollsters: pollsterForecasts(fit, dates, futureOf, smoothed.averageLeans) }),
    ...(periodsSinceData > 0 && { periodsSinceData }),
    ...outcome,
    warnings: [...silenceCautions(series, periodsSinceData), ...warnings],
    ...explanation,
    ...((drawCount(settings) > 0 || given) && { future }),
  };
}

export async function forecastGroups(
  groups: Group[],
  options: ForecastOptions,
  execute: Executor<Undrawn> = inTurn(forecastSeries),
): Promise<GroupForecast> {
  const [settings, control] = forecastSettings(options);
  const checked = checkGroups(groups);
  const calendar = calendarOf(checked);
  const cautions = checkRequest(
    checked.map(({ series }) => series),
    { ...checked[0].series, observations: calendar },
    settings,
  );
  const { groups: forecasts, skipped, warnings } = await eachGroup(checked, settings, control, execute);

  const names = new Set(forecasts.map(({ name }) => name));
  const members = checked.filter(({ name }) => names.has(name));
  const weights = weightsOf(members);
  const { future, ...total } = await forecastTotal(members, forecasts, weights, calendar, settings, control);
  const { origin, period, axes } = total;
  const futures = forecasts.flatMap((each) => each.future ?? []);
  const drawn =
    future && drawCount(settings) > 0
      ? await simulateGroups(futures, weights, future, axes, settings, createPause(control.signal))
      : [];
  const [levels, lastTwo] = [levelsOf(axes), calendarOf(members).slice(-2)];
  const contributionOf = (group: number): number => {
    const [before, last] = carried(members[group].series, lastTwo).map(({ shares }) =>
      netOf(levels, Float64Array.from(shares)),
    );
    return weights[group] * (last - before);
  };
  return withSummary({
    format: "mfgcast-group-forecast",
    version: 1,
    origin,
    period,
    axes,
    total: { ...total, ...drawn.at(-1) },
    groups: forecasts.map(({ future: _, name, ...own }, group) => ({
      name,
      weight: weights[group],
      contribution: contributionOf(group),
      ...own,
      ...drawn[group],
    })),
    skipped,
    warnings: [...cautions, ...warnings],
  });
}

/** Its shares are the groups' weighted sum. Its intervals are those of the summed series, as the groups err together. */
async function forecastTotal(
  members: Group[],
  forecasts: Forecast[],
  weights: number[],
  calendar: Series["observations"],
  settings: Settings,
  { signal }: Control,
): Promise<Undrawn> {
  const summed = (periods: ({ shares: number[] } | undefined)[]): Float64Array | undefined =>
    periods.includes(undefined)
      ? undefined
      : weightedSum(
          weights,
          periods.map((each) => each?.shares ?? []),
        );
  const courseOf = (periodsIn: (forecast: Forecast) => Forecast["periods"] | undefined): Float64Array[] =>
    forecasts[0].periods.flatMap((_, index) => summed(forecasts.map((each) => periodsIn(each)?.[index])) ?? []);
  const series = totalOf(members, weights);
  const lastDate = series.observations[series.observations.length - 1].date;
  const history = (forecasts[0].history ?? []).toReversed().flatMap(({ date }, back): [string, Float64Array][] => {
    const shares = summed(forecasts.map((each) => each.history?.at(-1 - back)));
    return shares ? [[date, shares]] : [];
  });
  const given = {
    periods: courseOf(({ periods }) => periods),
    history: new Map(history),
    expected: summed(forecasts.map(({ latest }) => (latest?.date === lastDate ? latest.expected : undefined))),
  };
  const total = await forecastSeries(
    series,
    { ...settings, game: undefined, scenarios: [] },
    { signal },
    { groups: 1, calendar },
    given,
  );
  const [levels, dates] = [levelsOf(series.axes), total.periods.map(({ date }) => date)];
  const scenarios = forecasts[0].scenarios?.map((first, index) => {
    const { status, message } =
      forecasts.map((each) => each.scenarios?.[index] ?? first).find((each) => each.status !== "converged") ?? first;
    const shares = courseOf((each) => each.scenarios?.[index].periods);
    return { ...first, status, message, periods: periodsOf(levels, dates, { ...(total.future as Future), shares }) };
  });
  const isSized = series.observations.at(-1)?.sampleSize !== undefined;
  const heading = `The sum of ${counted(members.length, "group")}, ${isSized ? "weighted by their recent sample sizes" : "in equal parts, as their sample sizes are unknown"}.`;
  return { ...total, ...(scenarios && { scenarios }), description: [heading, ...total.description] };
}

/**
 * Calibrates a mean field game on a series, or on each of several groups, and forecasts the next periods by minimising J.
 * Bad input throws an InputError, and cancelling throws the signal's reason; `status` tells how a solve ended.
 */
export function forecast(groups: Group[], options?: ForecastOptions): Promise<GroupForecast>;
export function forecast(series: Series, options?: ForecastOptions): Promise<Forecast>;
export async function forecast(
  data: Series | Group[],
  options: ForecastOptions = {},
): Promise<Forecast | GroupForecast> {
  if (Array.isArray(data)) return forecastGroups(data, options);
  const [settings, control] = forecastSettings(options);
  const series = checkSeries(data);
  const cautions = checkRequest([series], series, settings);
  const { future, ...result } = await forecastSeries(series, settings, control);
  const drawn =
    future && (await simulate(createDraws(future, settings.seed), series.axes, settings, createPause(control.signal)));
  return withSummary({ ...result, ...drawn, warnings: [...cautions, ...result.warnings] });
}
