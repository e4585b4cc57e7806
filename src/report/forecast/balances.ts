import { BALANCES, type Balance } from "../../forecast/balances.js";
import type { Forecast, Interval } from "../../forecast/types.js";
import { signed } from "./view.js";

/** Both are shown in points, from −100 to 100. */
export const BALANCE_STYLES: Record<Balance, { name: string; short: string; meaning: string; toPoints: number }> = {
  net: { name: "Net sentiment", short: "net", meaning: "the share above the middle, less that below", toPoints: 100 },
  nps: { name: "Net Promoter Score", short: "NPS", meaning: "the share at 9 or 10, less that at 0 to 6", toPoints: 1 },
};

/** Those that the forecast has, the leading one last. One stored by the first release has none. */
export function balancesOf({ periods }: Pick<Forecast, "periods">): Balance[] {
  return BALANCES.filter((balance) => periods[0][balance] !== undefined);
}

/** On two or three levels, net sentiment is the mean. */
export function isNetTheMean(forecast: Forecast, axis: number): boolean {
  return axis === 0 && forecast.axes[0].levels.length <= 3 && balancesOf(forecast).length > 0;
}

export function points(balance: Balance, value = Number.NaN): string {
  return signed(BALANCE_STYLES[balance].toPoints * value, 1);
}

export function pointSpan(balance: Balance, interval?: Interval): string {
  return `${points(balance, interval?.[0])} to ${points(balance, interval?.[1])}`;
}
