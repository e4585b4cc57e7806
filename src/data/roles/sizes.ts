import { quote } from "../../common/errors.js";
import type { ReadContext } from "../context.js";
import { asFlags } from "../flags.js";
import { type Column, cellAt } from "../table/table.js";
import { isCalled, isSizeName, likeliestSize, mentions, wordsOf } from "../words/phrases.js";
import type { Evidence, Sentiment } from "./candidate.js";
import { isFreeText, isGrouping, isSureSize, SMALL_POLL } from "./evidence.js";
import { isIdentifier, least, median, type Profile } from "./profile.js";
import { areNearlyWhole, sumsOf } from "./totals.js";

/** What people weigh, in kilograms or pounds. */
const BODY_WEIGHTS = [40, 300];

/** The columns of weights and of people per row that the options leave open, found among the spare ones. */
export function findSizes(
  sentiment: Sentiment,
  evidence: Evidence,
  { settings, notes, warnings }: ReadContext,
): { weight?: Column; count?: Column } {
  const profiles = evidence.free;
  const { shape, values, amount } = sentiment;
  const spare = profiles.filter(
    ({ column, kind }) => kind === "numbers" && column !== amount && !values.includes(column),
  );
  const arePolls = shape === "levels" || amount !== undefined || Boolean(settings.amount);
  const sizes = spare.filter((each) => isSizeName(each.column.name) && !(isIdentifier(each) && least(each) <= 1));
  const isCount = (size: Profile): boolean =>
    shape === "levels" || (arePolls ? isPerPoll(size, evidence) : isSureSize(size) || !arePeople(values, evidence));
  const size = likeliestSize(sizes.filter(isCount), ({ heading }) => heading);
  const count = settings.count === undefined ? size : undefined;
  const named = spare.find(({ column }) => isCalled(column.name, "weight"));
  const standsForSize = named && !count && !settings.count && median(named) >= SMALL_POLL;
  const isWeight = arePolls ? standsForSize : named && !isBodyWeight(named, profiles);
  const weight = settings.weight === undefined && isWeight ? named : undefined;
  for (const [option, passed] of [
    ["count", size ? undefined : sizes[0]],
    ["weight", weight ? undefined : named],
  ] as const) {
    if (!passed || arePolls || settings[option] !== undefined) continue;
    const flags = asFlags({ [option]: passed.column.name });
    warnings.push(
      `Took ${quote(passed.column.name)} for a fact about each person. If it is the row's ${option}, say so (${flags}).`,
    );
  }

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
    if (possible.length === 1) notes.push(`If ${quote(possible[0].column.name)} is the sample size, say so (--count).`);
  }
  return { weight: weight?.column, count: count?.column };
}

/** In a long table, the size of a poll is the same for each of its answers. */
function isPerPoll({ numbers }: Profile, { occasions }: Evidence): boolean {
  return new Set(occasions.map((occasion, row) => `${occasion}${numbers[row]}`)).size <= 0.75 * occasions.length;
}

/** Rows have their own words or names, or repeat an answer that a table of counts would give once. */
function arePeople(values: Column[], { table, free, occasions }: Evidence): boolean {
  const isPersonal = (each: Profile): boolean =>
    isFreeText(each) || (mentions(each.heading, "person") && each.texts.length === each.cells.length);
  const keys = [...values, ...free.filter(isGrouping).map(({ column }) => column)];
  const kinds = new Set(table.sample.map((row, index) => `${occasions[index]}${keys.map((key) => cellAt(row, key))}`));
  return free.some(isPersonal) || kinds.size < occasions.length / 2;
}

function isBodyWeight(weight: Profile, profiles: Profile[]): boolean {
  const isOfBody = median(weight) >= BODY_WEIGHTS[0] && median(weight) <= BODY_WEIGHTS[1];
  const tells = (each: Profile): boolean => isFreeText(each) || isCalled(each.heading, "measure");
  return isOfBody && wordsOf(weight.heading).split(" ").length === 1 && profiles.some(tells);
}
