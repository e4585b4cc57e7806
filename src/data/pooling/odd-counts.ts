import { quote } from "../../common/errors.js";
import { median } from "../../numerics/median.js";
import { formatDate } from "../calendar.js";
import { counted } from "../wording.js";
import { amountsAt, type Entries, neighboursOf, sum } from "./entries.js";

const NEIGHBOURS = 5;
/** A digit too many or too few is a factor of ten, give or take the change from one wave to the next. */
const SLIP = 6;
/** The other levels of its wave are within this factor of their usual amounts. */
const STEADY = 2;
/** Smaller counts, and smaller parts of a wave, change by such factors by chance. */
const [FEWEST_PEOPLE, LEAST_PART] = [50, 0.1];
const LEAST_WHOLE = 0.75;

/** Warns of one number that is about ten times its neighbours, or a tenth, while the rest of its wave is as usual. */
export function oddCounts(polls: Entries, levels: string[], areCounts: boolean): string[] {
  const neighbours = neighboursOf(polls, NEIGHBOURS);
  const odd = polls.times.flatMap((time, row) => {
    const others = neighbours(row);
    if (others.length < NEIGHBOURS) return [];
    // Counts of one date are those of different series, which may differ in size.
    if (areCounts && new Set(others.map((other) => polls.times[other])).size < NEIGHBOURS) return [];
    const amounts = amountsAt(polls, row);
    const around = polls.values.map((column) => others.map((other) => column[other]));
    const usual = around.map(median);
    const [total, usualTotal] = [sum(amounts), sum(usual)];
    // Shares that fall short may only have more don't-knows than usual.
    if (!areCounts && total < usualTotal && total > LEAST_WHOLE * usualTotal) return [];
    const level = amounts.findIndex((amount, level) => {
      const [small, large] = amount < usual[level] ? [amount, usual[level]] : [usual[level], amount];
      if (
        !(small > 0 && large >= SLIP * small) ||
        large < Math.max(areCounts ? FEWEST_PEOPLE : 0, LEAST_PART * usualTotal)
      )
        return false;
      const isAlone = around[level].every((other) => Math.max(other / amount, amount / other) > SLIP / STEADY);
      const rest = (total - amount) / (usualTotal - usual[level]);
      // Opinion that really moves takes from the other levels what it gives to this one.
      const isUnpaid = Math.abs(total - usualTotal) > 0.75 * (large - small);
      return isAlone && isUnpaid && Math.max(rest, 1 / rest) < STEADY;
    });
    return level < 0 ? [] : { time, level, amount: amounts[level], usual: usual[level] };
  });
  if (odd.length === 0) return [];
  const { time, level, amount, usual } = odd.reduce((a, b) => (b.time >= a.time ? b : a));
  const more = odd.length > 1 ? ` The same goes for ${counted(odd.length - 1, "earlier wave")}.` : "";
  return [
    `On ${formatDate(time, "day")}, ${quote(levels[level])} is ${amount}, where the waves beside it have about ${usual}. ` +
      `Check it for a slip of a digit.${more}`,
  ];
}
