import { quote } from "../../common/errors.js";
import type { ReadContext } from "../context.js";
import { asFlags } from "../flags.js";
import { ReadError } from "../read-error.js";
import { cellAt } from "../table/table.js";
import { listed } from "../wording.js";
import { doubtOfGaps } from "../words/opposites.js";
import { doubtOf } from "../words/order.js";
import { isCalled, mentions } from "../words/phrases.js";
import { type Candidate, isOfPolls, type Sample } from "./candidate.js";
import { MOST_GROUPS, namesIn, type Profile, says } from "./profile.js";
import { followsFrom } from "./relations.js";
import { areNearlyWhole, sumsOf } from "./totals.js";

// What the user should know of the columns that a reading leaves unused.

const listedNames = (columns: Profile[] = []): string => listed(namesIn(columns));

export function advise(reading: Candidate, unused: Profile[], context: ReadContext): void {
  const { sample, values, amount, order, leftOut, named } = reading;
  const { settings, notes, warnings } = context;
  if (unused.length > 0) notes.push(`Columns not read as sentiment: ${listedNames(unused)}.`);
  const sizes = unused.filter(
    (it) => it.areWhole && it.least > 103 && !it.isIdentifier && !says("aside", "reaction")(it),
  );
  const lacksSize = reading.shape === "levels" && settings.count === undefined && !settings.weight;
  if (lacksSize && sizes.length === 1 && areNearlyWhole(sumsOf(values))) {
    notes.push(`If ${listedNames(sizes)} is the sample size, say so (${asFlags({ count: sizes[0].column.name })}).`);
  }
  if (order) warnings.push(...doubtOf(order, namesIn(values)), ...doubtOfGaps(namesIn(values)));
  const [unread, parts] = [leftOut, named?.overlapping.filter((it) => it.meaning?.factor !== undefined)].map(
    listedNames,
  );
  if (unread) warnings.push(`Did not read ${unread} among the levels. If that is wrong, name the levels (--levels).`);
  if (parts) warnings.push(`Left out ${parts}, which the other levels seem to include. If not, name them (--levels).`);
  if (isOfPolls(reading)) checkMeasures(unused, settings.where);
  // A column that only codes the answers of a long table names no groups.
  const independent = unused.filter((it) => !amount || !followsFrom(it, values[0]));
  adviseOnGroups(sample, independent, isOfPolls(reading), context);
}

/** Rows of margins of error must not be averaged with the estimates. */
function checkMeasures(unused: Profile[], where: string[] = []): void {
  for (const { column, texts } of unused.filter((it) => it.isGrouping)) {
    const estimates = texts.filter((text) => !isCalled(text, "uncertainty", "bound", "share"));
    if (estimates.length === texts.length) continue;
    throw new ReadError(
      `column ${quote(column.name)} holds ${listed(texts)}, so not every row is an estimate. Choose which to read (--where):`,
      "where",
      estimates.map((text) => ({
        description: `Only ${quote(text)}`,
        options: { where: [...where, `${column.name}=${text}`] },
      })),
    );
  }
}

/** Points out a column of pollsters, and rows of one date that may be different series: of questions, or of regions. */
function adviseOnGroups(
  { table, occasions }: Sample,
  unused: Profile[],
  arePolls: boolean,
  { settings, notes, warnings }: ReadContext,
): void {
  const sources = unused.filter(({ column, texts }) => mentions(column.name, "pollster") && texts.length > 1);
  const source = sources.find(({ kind, labels }) => kind === "words" || labels.size > 0);
  if (source && !settings.pollster)
    notes.push(`Each source's lean can be allowed for (${asFlags({ pollster: source.column.name })}).`);
  if (settings.by) return;

  const splitsDates = ({ column }: Profile): boolean =>
    new Set(table.sample.map((row, index) => `${occasions[index]}${cellAt(row, column)}`)).size >
    new Set(occasions).size;
  // With very many groups, the sample holds so few dates that their names hardly repeat.
  const isCrowded = occasions.length > MOST_GROUPS * new Set(occasions).size;
  const isNamed = ({ column }: Profile): boolean => mentions(column.name, "group");
  const groupings = unused
    .filter(
      (each) =>
        !sources.includes(each) &&
        (each.isGrouping || (arePolls && isCrowded && each.kind === "words")) &&
        (isNamed(each) || (arePolls && splitsDates(each))),
    )
    .sort((a, b) => Number(isNamed(b)) - Number(isNamed(a)));
  if (groupings.length === 0) return;
  const by = asFlags({ by: groupings[0].column.name });
  const mixed = arePolls && !settings.where?.length && !settings.pollster ? groupings.filter(splitsDates) : [];
  if (mixed.length === 0) notes.push(`Each group can be forecast by itself (${by}).`);
  else {
    warnings.push(
      `Rows of one date differ in ${listedNames(mixed)}, and were pooled. ` +
        `If they are different series, forecast each (${by}), or choose one (--where).`,
    );
  }
}
