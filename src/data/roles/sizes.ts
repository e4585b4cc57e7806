import { quote } from "../../common/errors.js";
import type { ReadContext } from "../context.js";
import type { Column } from "../table/table.js";
import { isCalled, isSizeName, likeliestSize, mentions } from "../words/phrases.js";
import type { Sentiment } from "./candidate.js";
import { isIdentifier, least, median, type Profile } from "./profile.js";
import { areNearlyWhole, sumsOf } from "./totals.js";

/** Few polls ask fewer people, and an aggregator's weights are about 1. */
const SMALL_POLL = 30;

/** The columns of weights and of people per row that the options leave open, found among the spare ones. */
export function findSizes(
  sentiment: Sentiment,
  profiles: Profile[],
  { settings, notes }: ReadContext,
): { weight?: Column; count?: Column } {
  const { shape, values, amount } = sentiment;
  const spare = profiles.filter(
    ({ column, kind }) => kind === "numbers" && column !== amount && !values.includes(column),
  );
  const arePolls = shape === "levels" || amount !== undefined || Boolean(settings.amount);
  const sizes = spare.filter((each) => isSizeName(each.column.name) && !(isIdentifier(each) && least(each) <= 1));
  const size = likeliestSize(sizes, ({ heading }) => heading);
  const count = settings.count === undefined ? size : undefined;
  const named = spare.find(({ column }) => isCalled(column.name, "weight"));
  const standsForSize = named && !count && !settings.count && median(named) >= SMALL_POLL;
  const weight = settings.weight === undefined && (!arePolls || standsForSize) ? named : undefined;

  const levels = profiles.filter(({ column }) => values.includes(column));
  if (
    shape === "levels" &&
    !count &&
    !weight &&
    settings.count === undefined &&
    levels.length > 1 &&
    areNearlyWhole(sumsOf(levels))
  ) {
    const possible = spare.filter(
      (each) =>
        each.areWhole && least(each) > 103 && !isIdentifier(each) && !mentions(each.column.name, "aside", "reaction"),
    );
    if (possible.length === 1)
      notes.push(`If ${quote(possible[0].column.name)} is the sample size, say so with --count.`);
  }
  return { weight: weight?.column, count: count?.column };
}
