/** Labels are rounded, so they may miss even steps by this fraction of the scale. */
const LABEL_ROUNDING = 0.01;

/** Gives a mean in the file's own units, such as stars, if the levels are evenly spaced numbers on another scale. */
export function scoreReader(levels: string[]): ((mean: number) => number) | undefined {
  const scores = levels.map(Number);
  const [low, high] = [scores[0], scores[scores.length - 1]];
  const scoreAt = (fraction: number): number => low + fraction * (high - low);
  const areEven = scores.every(
    (score, level) => Math.abs(score - scoreAt(level / (scores.length - 1))) < LABEL_ROUNDING * Math.abs(high - low),
  );
  if (!areEven || (low === -1 && high === 1)) return undefined;
  return (mean) => scoreAt((mean + 1) / 2);
}
