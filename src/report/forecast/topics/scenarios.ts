import { quote } from "../../../common/errors.js";
import { asWords } from "../../../forecast/narrative/words.js";
import type { Forecast, ForecastPeriod } from "../../../forecast/types.js";
import { BALANCE_STYLES, balancesOf, isNetTheMean, points } from "../balances.js";
import { balanceMeasure, spreadMeasure } from "../course.js";
import { measureChart } from "../fan-chart.js";
import { groupChart, panelsOf } from "../group-chart.js";
import { partsOf } from "../groups.js";
import { type DisplayTable, MOST_TABULATED_LEVELS } from "../tables.js";
import { type ChartOptions, marginal, PLAIN, percent, signed, spreadOf } from "../view.js";
import { type Figure, perAxis, type Subject, type Topic } from "./topic.js";

type Writer = (period: ForecastPeriod) => string;

/** A figure of one period, in the plain forecast and in each scenario. */
function across(forecast: Forecast, ahead: number, write: Writer): string[] {
  return [forecast, ...(forecast.scenarios ?? [])].map(({ periods }) => write(periods[ahead]));
}

/** The balances, then the means that differ from them, then the spreads. */
function writersOf(forecast: Forecast): [figure: string, write: Writer][] {
  const { axes } = forecast;
  type Entry = [string, Writer];
  return [
    ...balancesOf(forecast).map((each): Entry => [BALANCE_STYLES[each].name, (period) => points(each, period[each])]),
    ...axes
      .map(({ name }, axis): Entry => [`Mean ${asWords(name)}`, ({ means }) => signed(means[axis])])
      .filter((_, axis) => !isNetTheMean(forecast, axis)),
    ...axes.map(
      ({ name }, axis): Entry => [
        `Standard deviation of ${asWords(name)}`,
        ({ shares }) => spreadOf(marginal(shares, axes, axis)).toFixed(3),
      ],
    ),
  ];
}

/** Each has a column for each scenario. */
function tablesOf({ result, whole }: Subject, first: Forecast): DisplayTable[] {
  const { periods, axes } = first;
  const names = [PLAIN, ...(first.scenarios ?? []).map(({ name }) => name)];
  const last = periods.length - 1;
  const writers = writersOf(first);
  const tables: DisplayTable[] = [];
  if (whole?.scenarios) {
    for (const [figure, write] of writers) {
      const rows = periods.map(({ date }, ahead) => [date, ...across(whole, ahead, write)]);
      tables.push({ caption: `${figure} in each scenario`, header: ["date", ...names], rows });
    }
    if (axes[0].levels.length <= 2 * MOST_TABULATED_LEVELS) {
      const rows = axes[0].levels.map((name, level) => [
        asWords(name),
        ...across(whole, last, ({ shares }) => percent(marginal(shares, axes, 0)[level], 1)),
      ]);
      const caption = `Share of each answer in each scenario, on ${periods[last].date}`;
      tables.splice(1, 0, { caption, header: ["answer", ...names], rows });
    }
  }
  if ("groups" in result) {
    const [[figure, write]] = writers;
    const rows = result.groups.map((group) => [group.name, ...across(group, last, write)]);
    tables.push({ caption: `${figure} in each scenario, on ${periods[last].date}`, header: ["group", ...names], rows });
  }
  return tables;
}

function figuresOf({ reading, result, whole }: Subject, options: ChartOptions): Figure[] {
  const { series } = reading;
  const figures: Figure[] = [];
  if (whole?.scenarios) {
    figures.push(
      ...balancesOf(whole).map((balance) => ({
        name: `scenario-${balance}`,
        title: `${BALANCE_STYLES[balance].name} in each scenario`,
        spec: measureChart(series, whole, balanceMeasure(series, balance), options),
      })),
      ...perAxis(series.axes, "spread", "The spread of opinion in each scenario", (axis) =>
        measureChart(series, whole, spreadMeasure(series, axis), options),
      ),
    );
  }
  if ("groups" in result) {
    figures.push(
      ...perAxis(series.axes, "groups-spread", "The spread in each group", (axis) =>
        groupChart(panelsOf(reading, result), spreadMeasure(series, axis), options),
      ),
    );
  }
  return figures;
}

function spellOut(text: string, level: string): string {
  return text.replaceAll(quote(level), () => quote(asWords(level)));
}

export const scenariosTopic: Topic = (subject) => {
  const [first] = partsOf<Forecast>(subject.result);
  if (!first.scenarios) return undefined;
  return {
    title: "What if",
    lines: [
      ...first.scenarios.map(
        ({ name, description }) => `${name}: ${first.axes[0].levels.reduce(spellOut, description.join(" "))}`,
      ),
      "A backtest cannot check a scenario: it is what the fitted game implies, if people answer rewards as the game assumes.",
    ],
    tables: tablesOf(subject, first),
    figures: (options) => figuresOf(subject, options),
  };
};
