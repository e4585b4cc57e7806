// On a scale of 0 to 10 people go by the Net Promoter Score, so it leads in place of net sentiment.
import type { Forecast, ForecastPeriod, GroupForecast, Membership, Summary } from "../types.js";

export function leadsWithNps(result: Forecast | GroupForecast): boolean {
  return ("groups" in result ? result.total : result)?.outlook?.npsChange !== undefined;
}

function asNet<Figures extends Summary>(figures: Figures): Figures {
  return { ...figures, net: (figures.nps as number) / 100 };
}

function periodAsNet<Period extends ForecastPeriod>(period: Period): Period {
  const [inner, outer] = [period.intervals["80"], period.intervals["95"]].map((within) => ({
    ...within,
    net: within.nps?.map((end) => end / 100),
  }));
  return { ...asNet(period), intervals: { "80": inner, "95": outer } };
}

function forecastAsNet<Whole extends Forecast>(forecast: Whole): Whole {
  const { periods, history, latest, outlook } = forecast;
  return {
    ...forecast,
    periods: periods.map(periodAsNet),
    history: history?.map(periodAsNet),
    outlook: outlook && { ...outlook, ...outlook.npsChange },
    latest: latest && {
      ...latest,
      observed: asNet(latest.observed),
      expected: periodAsNet(latest.expected),
      change: { ...latest.change, ...latest.npsChange },
    },
  };
}

/** The result with its leading figure in the place of net, for whatever speaks of it. */
export function byLeadingFigure<Result extends Forecast | GroupForecast>(result: Result): Result {
  if (!leadsWithNps(result)) return result;
  if (!("groups" in result)) return forecastAsNet(result as Result & Forecast);
  const total = result.total as Forecast;
  const contributionOf = ({ weight = 0, latest }: Forecast & Membership): number =>
    latest?.date === total.latest?.date ? weight * (latest?.npsChange?.net ?? 0) : 0;
  const groups = result.groups.map((group) => ({ ...forecastAsNet(group), contribution: contributionOf(group) }));
  return { ...result, groups, total: forecastAsNet(total) };
}
