interface ValueAxis {
  scale: { type: "log" | "linear"; zero?: false };
  axis: { format?: string; values?: number[] };
}

const MOST_TICKS = 7;

/** A logarithmic axis with a tick per decade, or a linear one where the values do not suit that. */
export function logAxis(values: number[]): ValueAxis {
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const most = finite.reduce((a, b) => Math.max(a, b), 0);
  if (least <= 0 || most < 10 * least) return { scale: { type: "linear" }, axis: { format: "~g" } };

  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const stride = Math.ceil((high - low + 1) / MOST_TICKS);
  const steps = high - low <= 2 ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  for (let power = low; power <= high; power += stride) ticks.push(...steps.map((step) => Number(`${step}e${power}`)));
  return { scale: { type: "log" }, axis: { values: ticks, format: low < -4 || high > 4 ? ".0e" : "~g" } };
}
