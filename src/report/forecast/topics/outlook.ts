import { periodName } from "../../../forecast/narrative/words.js";
import type { Forecast } from "../../../forecast/types.js";
import { BALANCE_STYLES, balancesOf, pointSpan, points } from "../balances.js";
import { balanceMeasure } from "../course.js";
import { measureChart } from "../fan-chart.js";
import { forecastHeading } from "../headings.js";
import { type DisplayTable, trustColumn } from "../tables.js";
import type { Topic } from "./topic.js";

/** Net sentiment and, on a scale of 0 to 10, the Net Promoter Score. */
function balanceTables(forecast: Forecast): DisplayTable[] {
  return balancesOf(forecast)
    .toReversed()
    .map((balance) => {
      const { name, short, meaning } = BALANCE_STYLES[balance];
      return trustColumn(forecast, {
        caption: `${name}, in points: ${meaning}`,
        header: ["date", short, "80% interval", "95% interval"],
        rows: forecast.periods.map((period) => [
          period.date,
          points(balance, period[balance]),
          pointSpan(balance, period.intervals["80"][balance]),
          pointSpan(balance, period.intervals["95"][balance]),
        ]),
      });
    });
}

/** Its first figure is the one that leads the report and the page. */
export const outlookTopic: Topic = ({ reading: { series }, result, whole }) =>
  whole && {
    title: forecastHeading(result),
    tables: balanceTables(whole),
    figures: (options) =>
      balancesOf(whole)
        .toReversed()
        .map((balance) => ({
          name: balance,
          title:
            `${BALANCE_STYLES[balance].name}${whole === result ? "" : " over all groups"}, ` +
            `and its forecast to ${periodName(whole.periods[whole.periods.length - 1].date, whole.period)}`,
          spec: measureChart(series, { ...whole, scenarios: undefined }, balanceMeasure(series, balance), options),
        })),
  };
