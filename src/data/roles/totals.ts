import { type Profile, TELLING_ROWS } from "./profile.js";

// What columns add up to.

/** How far rounding may take a total from the sum of its parts, as a fraction. */
export const ROUNDING = 0.03;
/** Shares fall short of a whole by the don't-knows. */
const LEAST_SHARE = 0.7;
/** The part of the rows that must fit. */
const FITTING = 0.9;
/** Every subset of up to this many columns is tried; of more, every run of neighbours. */
const MOST_COMBINED = 12;
const TRIAL_ROWS = 40;

export const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

export function sumsOf(parts: Profile[], rows = parts[0].numbers.length): number[] {
  return parts[0].numbers.slice(0, rows).map((_, row) => parts.reduce((total, { numbers }) => total + numbers[row], 0));
}

/** The mean relative gap between sums and their targets, or Infinity unless nearly all are within rounding. */
function misfit(sums: number[], targetAt: (row: number) => number): number {
  const gaps = sums
    .map((sum, row) => (sum === 0 ? 1 : Math.abs(sum / targetAt(row) - 1)))
    .filter((gap) => !Number.isNaN(gap));
  const fitting = gaps.filter((gap) => gap <= ROUNDING + 1e-9);
  if (gaps.length === 0 || fitting.length < FITTING * gaps.length) return Infinity;
  return mean(fitting);
}

/** How closely sums make a whole: 1, 100, or another column. */
export function misfitToWhole(sums: number[], totals: Profile[] = []): number {
  const wholes = [1, 100].map((whole) => misfit(sums, () => whole));
  return Math.min(...wholes, ...totals.map(({ numbers }) => misfit(sums, (row) => numbers[row])));
}

/** Whether sums are what shares come to without the don't-knows. */
export function areNearlyWhole(sums: number[]): boolean {
  const known = sums.filter((sum) => sum > 0);
  const fitting = (whole: number): number =>
    known.filter((sum) => sum >= LEAST_SHARE * whole && sum <= (1 + ROUNDING) * whole).length;
  return known.length > 0 && Math.max(fitting(1), fitting(100)) >= FITTING * known.length;
}

/** Whether sums stay just under a whole. Counts out of `all` might do so by chance, but sampling would shake them more. */
export function areSteadyShares(sums: number[], all: number[]): boolean {
  const [known, wider] = [sums, all].map((each) => each.filter((sum) => sum > 0));
  const [part, total] = [mean(known), mean(wider)];
  const [own, other] = [known.map((sum) => (sum - part) ** 2), wider.map((sum) => (sum - total) ** 2)].map(mean);
  const isSteady = own < (part * (1 - part / total)) / 2 && own <= other;
  // Those who feel strongly are seldom under a fifth of a side.
  if (total < 1.2 * part) return false;
  const isHigh = part > 85 || (part > 0.85 && part <= 1);
  return known.length >= TELLING_ROWS && areNearlyWhole(sums) && isHigh && isSteady;
}

/** The sets of two or more columns that pass a test of their first sums. */
export function subsetsWhere(columns: Profile[], test: (sums: number[], subset: Profile[]) => boolean): Profile[][] {
  const subsetAt = (_: unknown, mask: number): Profile[] => columns.filter((_, index) => mask & (1 << index));
  const runsFrom = (_: Profile, start: number): Profile[][] =>
    columns.slice(start, start + MOST_COMBINED).map((_, size) => columns.slice(start, start + size + 1));
  const subsets =
    columns.length > MOST_COMBINED ? columns.flatMap(runsFrom) : Array.from({ length: 2 ** columns.length }, subsetAt);
  return subsets.filter((subset) => subset.length > 1 && test(sumsOf(subset, TRIAL_ROWS), subset));
}

/** Rounding each of the parts can move their sum by a point. */
export function isSumOf(total: Profile, parts: Profile[]): boolean {
  if (parts.length < 2) return false;
  const slack = (total.most > 1 ? 1 : 0.01) * (parts.length - 1) + 1e-9;
  const gaps = sumsOf(parts).map((sum, row) => Math.abs(sum - total.numbers[row]));
  return gaps.some((gap) => gap <= slack) && !gaps.some((gap) => gap > slack);
}

/** The sum of some levels, or the difference of two. */
export function isDerivedFrom(profile: Profile, levels: Profile[]): boolean {
  if (profile.numbers.length < TELLING_ROWS / 2 || levels.length > MOST_COMBINED) return false;
  const isDifference = (first: Profile): boolean => levels.some((it) => it !== first && isSumOf(first, [it, profile]));
  const isTotal = (sums: number[]): boolean => misfit(sums, (row) => profile.numbers[row]) < ROUNDING / 6;
  return levels.some(isDifference) || subsetsWhere(levels, isTotal).length > 0;
}

/** Whether two sets of columns give the same shares, to a point. */
export function areProportional(first: Profile[], second: Profile[]): boolean {
  const [firstSums, secondSums] = [sumsOf(first), sumsOf(second)];
  const agree = ({ numbers }: Profile, level: number): boolean =>
    !numbers.some(
      (value, row) => Math.abs(value / firstSums[row] - second[level].numbers[row] / secondSums[row]) > 0.011,
    );
  return first.length === second.length && first.every(agree);
}
