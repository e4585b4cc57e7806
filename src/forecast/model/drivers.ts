import { InputError, naming, quote } from "../../common/errors.js";
import type { Driver, Series } from "../../data/series.js";
import { counted } from "../../data/wording.js";
import { accumulated } from "./components.js";

/** A driver as the model reads it: from its first value, in units of its first change, so that nothing looks ahead. */
export interface Regressor {
  name: string;
  unit: number;
  /** By step. */
  values: Map<number, number>;
}

function regressorOf({ name, values }: Driver, { observations, period }: Series): Regressor {
  const given = new Map(values.map(({ step, value }) => [step, value]));
  const lacking = observations.filter(({ step }) => !given.has(step));
  if (lacking.length > 0) {
    const more = lacking.length > 1 ? ` or for ${counted(lacking.length - 1, `more ${period}`)}` : "";
    throw new InputError(
      `it has no value for ${lacking[0].date}${more}. Fill the gaps, or leave those periods out with --from or --until.`,
    );
  }
  const last = observations[observations.length - 1].step;
  const stray = values.find(({ step }) => step > last && !given.has(step - 1));
  if (stray)
    throw new InputError(`its future has a gap before ${stray.date}. Give a value for every ${period} up to that one.`);
  const [first, ...later] = observations.map(({ step }) => given.get(step) as number);
  const other = later.find((value) => value !== first);
  if (other === undefined)
    throw new InputError(`it is ${first} in every ${period} with data, so its effect cannot be measured.`);
  const unit = Math.abs(other - first);
  return { name, unit, values: new Map(values.map(({ step, value }) => [step, (value - first) / unit])) };
}

export function regressorsOf(series: Series): Regressor[] {
  return (series.drivers ?? []).map((driver) =>
    naming(`driver ${quote(driver.name)}`, () => regressorOf(driver, series)),
  );
}

/** A driver's values after the last one known: a first-order autoregression, fitted to those up to it. */
export interface DriverOutlook {
  valueAt(step: number): number;
  /** How far one standard shock at a step moves the value at another. */
  response(shocked: number, step: number): number;
}

/** Values after the step `known` are not looked at. */
export function outlookOf({ values }: Regressor, known: number): DriverOutlook {
  const seen = [...values].filter(([step]) => step <= known);
  const [last, latest] = seen[seen.length - 1];
  const mean = seen.reduce((sum, [, value]) => sum + value, 0) / seen.length;
  const pairs = seen.slice(1).map(([step, value], index) => ({
    gap: step - seen[index][0],
    before: seen[index][1] - mean,
    after: value - mean,
  }));
  const total = (termOf: (pair: (typeof pairs)[number]) => number): number =>
    pairs.reduce((sum, pair) => sum + termOf(pair), 0);
  const slope = total(({ before, after }) => before * after) / total(({ before }) => before ** 2) || 0;
  // Least squares falls short by about (1 + 3 slope) / n.
  const kept =
    Math.min(1, Math.max(0, slope + (1 + 3 * slope) / seen.length)) ** (pairs.length / total(({ gap }) => gap));
  const squares = total(({ gap, before, after }) => (after - kept ** gap * before) ** 2);
  const deviation = Math.sqrt(squares / total(({ gap }) => accumulated(kept ** 2, gap)));
  return {
    valueAt: (step) =>
      step > last
        ? mean + kept ** (step - last) * (latest - mean)
        : (values.get(step) ?? seen.findLast(([each]) => each < step)?.[1] ?? 0),
    response: (shocked, step) => (last < shocked && shocked <= step ? deviation * kept ** (step - shocked) : 0),
  };
}
