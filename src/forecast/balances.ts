/** The figures that set one side of a scale against the other. */
export const BALANCES = ["net", "nps"] as const;
export type Balance = (typeof BALANCES)[number];

const LAST_DETRACTOR = 6;
const FIRST_PROMOTER = 9;

/** Whether the levels are 0 to 10, even if spelled "score_7" or "10 (extremely likely)". */
function isZeroToTen(levels: string[]): boolean {
  const scoreOf = (name: string): number => Number(name.match(/(^[-−])?\d+(\.\d+)?(?!.*\d)/)?.[0]);
  return levels.length === 11 && levels.every((name, level) => scoreOf(name) === level);
}

/** What a person at each level adds to each balance of this scale. Net sentiment comes first. */
export function balanceWeights(levels: string[]): [Balance, number[]][] {
  const net = levels.map((_, level) => Math.sign(2 * level - (levels.length - 1)));
  if (!isZeroToTen(levels)) return [["net", net]];
  const nps = levels.map((_, level) => 100 * (Number(level >= FIRST_PROMOTER) - Number(level <= LAST_DETRACTOR)));
  return [
    ["net", net],
    ["nps", nps],
  ];
}
