import { quote } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { signed } from "../describe.js";
import type { Events } from "./events.js";
import type { Scenario } from "./schema.js";

function percent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(3))}%`;
}

/** The changes in plain words, with the periods and levels that they were taken to mean. */
export function describeScenario(
  scenario: Scenario,
  { pushes, shock }: Events,
  { axes }: Series,
  dates: string[],
): string[] {
  const { conformity = 0, volatility = 1 } = scenario;
  const lines: string[] = [];
  if (volatility !== 1) lines.push(`Opinions wander ${volatility} times as fast, under the same rewards.`);
  if (conformity !== 0) {
    const [verb, effect] = conformity > 0 ? ["seek", "narrow"] : ["shun", "widen"];
    lines.push(
      `People ${verb} the crowd, enough to ${effect} the spread by ${percent(Math.abs(conformity))} in the end.`,
    );
  }
  for (const push of pushes) {
    const { by, announced } = push;
    const span = `from ${dates[push.first - 1]} ${push.last === Infinity ? "on" : `to ${dates[push.last - 1]}`}`;
    const news = push.first === 1 ? "" : announced ? ", announced now" : ", unannounced";
    lines.push(`A push ${span}${news}. Held for ever, it would move the mean by ${signed(by)}.`);
  }
  if (shock) {
    const [from, to] = [shock.from, shock.to].map((level) => quote(axes[0].levels[level]));
    lines.push(`On ${dates[shock.period - 1]}, unforeseen, ${percent(shock.share)} of those at ${from} move to ${to}.`);
  }
  return lines.length > 0 ? lines : ["Nothing is changed."];
}
