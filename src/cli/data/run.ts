import { basename } from "node:path";
import { InputError } from "../../common/errors.js";
import type { Reading } from "../../data/read-series.js";
import { counted } from "../../data/wording.js";
import { affordableOrigins, backtest, backtestGroups, backtestSeries } from "../../forecast/backtest.js";
import { forecast, forecastGroups, forecastSeries } from "../../forecast/forecast.js";
import { MIN_BACKTEST_HISTORY } from "../../forecast/limits.js";
import { summaryOf } from "../../forecast/narrative/summary.js";
import type { BacktestOptions, ForecastOptions, ForecastProgress } from "../../forecast/options.js";
import { NO_BACKTEST, parseScenario, type Scenario } from "../../forecast/scenarios/schema.js";
import type { Backtest } from "../../forecast/types.js";
import { withReading } from "../../report/forecast/document.js";
import { backtestFiles, forecastFiles } from "../../report/forecast/files.js";
import { type AnyBacktest, type AnyForecast, failuresOf, partsOf } from "../../report/forecast/groups.js";
import { backtestText, forecastText } from "../../report/forecast/terminal.js";
import type { Outcome } from "../command.js";
import { inFile, readJsonFile } from "../json-file.js";
import { withProgress } from "../progress.js";
import { note } from "../terminal.js";
import { onThreads } from "../threads/groups.js";
import { pathsOf } from "./flags.js";
import { gameFileOf, modelOptions, type SeriesFlags } from "./forecast-flags.js";
import { readData } from "./read-data.js";

export async function runForecast(flags: SeriesFlags, signal: AbortSignal): Promise<Outcome> {
  const options = { ...(await modelOptions(flags)), signal };
  const scenarios = await readScenarios(flags);
  const reading = await readData(flags);
  const result = await forecastOf(reading, flags, { ...options, scenarios, chances: flags.chance });
  const skill = flags.out === undefined ? undefined : await trackRecordOf(reading, flags, options);
  result.summary = summaryOf(result, skill, reading.settings);
  showNotes(reading, flags);
  return {
    json: withReading(result, reading),
    text: forecastText(reading, result, flags.title),
    warnings: [...reading.warnings, ...result.warnings],
    inputs: inputsOf(flags),
    failure: failuresOf(result)[0],
    files: () => forecastFiles(forSharing(reading), result, skill, { title: flags.title }),
  };
}

/** The backtest for a report, if the data allow one. Where they do not, the forecast still stands. */
async function trackRecordOf(
  reading: Reading,
  flags: SeriesFlags,
  options: BacktestOptions,
): Promise<AnyBacktest | undefined> {
  const { series, groups } = reading;
  if ((groups ?? [{ series }]).every((each) => each.series.observations.length < MIN_BACKTEST_HISTORY))
    return undefined;
  const origins = flags.origins ?? affordableOrigins(groups ?? series, options);
  try {
    return await backtestOf(reading, flags, { ...options, origins, paths: undefined });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    note(`Warning: the report has no backtest. ${error.message}`);
    return undefined;
  }
}

export async function runBacktest(flags: SeriesFlags, signal: AbortSignal): Promise<Outcome> {
  if (flags.scenario) throw new InputError(`--scenario: ${NO_BACKTEST}`);
  if (flags.chance)
    throw new InputError(
      "--chance is for a forecast. With --paths, a backtest gives the draws to count past chances from.",
    );
  const options = { ...(await modelOptions(flags)), signal };
  const reading = await readData(flags);
  const result = await backtestOf(reading, flags, { ...options, origins: flags.origins });
  const failed = partsOf<Backtest>(result)
    .flatMap(({ forecasts }) => forecasts)
    .filter(({ status }) => status !== "converged");
  showNotes(reading, flags);
  return {
    json: withReading(result, reading),
    text: backtestText(reading, result, flags.title),
    warnings: [...reading.warnings, ...result.warnings],
    inputs: inputsOf(flags),
    failure:
      failed[0] &&
      `the solver did not converge for ${counted(failed.length, "forecast")}, first from ${failed[0].origin}.`,
    files: () => backtestFiles(forSharing(reading), result),
  };
}

async function readScenarios({ scenario: paths = [] }: SeriesFlags): Promise<Scenario[]> {
  const scenarios: Scenario[] = [];
  for (const path of paths) scenarios.push(await readJsonFile(path, parseScenario));
  // Files saved apart may share a name; tables then tell them apart by the files' names.
  const isShared = (name: string): boolean => scenarios.filter((each) => each.name === name).length > 1;
  return scenarios.map((each, index) =>
    isShared(each.name) ? { ...each, name: `${each.name} (${basename(paths[index], ".json")})` } : each,
  );
}

/** The text holds the notes; under --json, whoever watches the terminal should still see them. */
function showNotes({ notes }: Reading, { json }: SeriesFlags): void {
  if (json) note(notes.join("\n"));
}

function forecastOf({ series, groups }: Reading, flags: SeriesFlags, options: ForecastOptions): Promise<AnyForecast> {
  if (!groups) return inFile(flags.data, () => forecast(series, options));
  return tracked("Groups", flags, (onProgress) =>
    forecastGroups(groups, { ...options, onProgress }, onThreads("forecast", forecastSeries, flags.workers)),
  );
}

function backtestOf({ series, groups }: Reading, flags: SeriesFlags, options: BacktestOptions): Promise<AnyBacktest> {
  return tracked<AnyBacktest>("Backtest", flags, (onProgress) =>
    groups
      ? backtestGroups(groups, { ...options, onProgress }, onThreads("backtest", backtestSeries, flags.workers))
      : backtest(series, { ...options, onProgress }),
  );
}

/** Does the work under a progress bar. */
function tracked<Result>(
  label: string,
  { data }: SeriesFlags,
  work: (onProgress: (progress: ForecastProgress) => void) => Promise<Result>,
): Promise<Result> {
  return withProgress(label, 1, (advance) => inFile(data, () => work(({ done, total }) => advance(done, "", total))));
}

function inputsOf(flags: SeriesFlags): string[] {
  return [...pathsOf(flags), ...(flags.scenario ?? []), gameFileOf(flags) ?? []].flat();
}

/** Files get passed on, so they name the data without the folders it was in. */
function forSharing(reading: Reading): Reading {
  return { ...reading, settings: { ...reading.settings, name: basename(reading.settings.name ?? "") } };
}
