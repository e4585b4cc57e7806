interface ValueAxis {
  scale: { type: "log" | "linear"; domain?: number[]; nice?: false };
  axis: { format: string; values?: number[]; labelExpr?: string };
}

const SHORT_EXPONENT = "replace(replace(datum.label, 'e+0', ''), 'e+', 'e')";
const MOST_TICKS = 7;
/** Room around the data on a logarithmic axis, as a fraction of its span. */
const MARGIN = 0.04;

/** A logarithmic axis, or a linear one where the values include 0 or span less than a factor of 10. */
export function logAxis(values: number[]): ValueAxis {
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const most = finite.reduce((a, b) => Math.max(a, b), 0);
  if (least <= 0 || most < 10 * least) {
    return { scale: { type: "linear" }, axis: { format: most > 0 && most < 1e-3 ? "~e" : ".6~g" } };
  }

  const room = (most / least) ** MARGIN;
  const [low, high] = [least / room, most * room];
  const decades = Math.log10(high / low);
  const stride = Math.ceil(decades / MOST_TICKS);
  const digits = decades < 2.5 ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low) / stride) * stride; 10 ** power <= high; power += stride) {
    ticks.push(...digits.map((digit) => Number(`${digit}e${power}`)).filter((tick) => tick >= low && tick <= high));
  }
  return {
    scale: { type: "log", domain: [low, high], nice: false },
    axis: { values: ticks, format: low < 1e-4 || high > 1e5 ? ".0e" : ".6~g", labelExpr: SHORT_EXPONENT },
  };
}
