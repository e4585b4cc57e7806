import { quote } from "../../common/errors.js";
import type { ReadContext } from "../context.js";
import { asFlags } from "../flags.js";
import { givenDate } from "../table/date-parts.js";
import { RowFilter } from "../table/filter.js";
import { filledDown, narrowed } from "../table/narrow.js";
import { type Column, columnNamed, namesOf, type Table } from "../table/table.js";
import { listed } from "../wording.js";
import { isCalled, isSizeName } from "../words/phrases.js";
import { advise } from "./advice.js";
import { type Candidate, isOfPolls } from "./candidate.js";
import { chooseReading } from "./choose.js";
import { findDate } from "./date-column.js";
import { COLUMN } from "./features/columns.js";
import { type Profile, profileOf, says } from "./profile.js";
import { sampleOf } from "./sample.js";
import { LIKELY, weigh } from "./weigh.js";

/** The reading that won: the role of each column that is read. */
export interface Layout extends Partial<Record<"amount" | "weight" | "count" | "pollster" | "by", Column>> {
  /** With a sample of the rows that `filter` passes. */
  table: Table;
  filter: RowFilter;
  date: Column;
  shape: Candidate["shape"];
  values: Column[];
  drivers: Column[];
  /** Beside level columns, those of don't-knows and the like. */
  nonAnswers: Column[];
  /** A row is a poll or a part of one, and not a person. */
  arePolls: boolean;
  /** The file's own columns that are read. */
  used: Column[];
}

const GIVEN = ["pollster", "by", "weight", "count", "amount"] as const;

/** Gives the columns their roles: by the options first, then by the evidence of their names and their cells. */
export function chooseLayout(whole: Table, context: ReadContext): Layout {
  const { settings, notes } = context;
  const given = GIVEN.map((option) => (settings[option] ? columnNamed(whole, settings[option], option) : undefined));
  const [pollster, by, givenWeight, givenCount, givenAmount] = given;
  const drivers = settings.driver?.map((name) => columnNamed(whole, name, "driver")) ?? [];
  const taken = [...given, ...drivers].filter((column) => column !== undefined);
  const open = whole.columns.filter((column) => !column.derive && !taken.includes(column));
  const { date, parts } = settings.date ? givenDate(whole, settings.date) : findDate(whole, open, taken, notes);
  settings.date = date.name;
  const dated = filledDown(whole, parts[0], notes);
  const filter = new RowFilter(dated, settings.where ?? []);
  const table = narrowed(dated, date, filter);

  const free = open.filter((column) => !parts.includes(column));
  const chosen = chooseReading(sampleOf(table, free, { date, pollster, by, count: givenCount }, settings));
  const reading = givenAmount ? { ...chosen, amount: profileOf(table, givenAmount) } : chosen;
  const [shape, values, amount] = [reading.shape, reading.values.map(({ column }) => column), reading.amount?.column];
  if (amount) settings.amount = amount.name;
  const count = givenCount ?? findSize("count", reading, context);
  const weight = givenWeight ?? findSize("weight", reading, context);
  const roles = { amount, weight, count, pollster, by };
  const used = [...parts, ...values, ...drivers, ...Object.values(roles)].filter((column) => column !== undefined);
  const spare = reading.sample.free.filter(
    ({ column, kind }) => !used.includes(column) && (column.heading !== "" || kind !== "empty"),
  );
  const nonAnswers = shape === "levels" ? nonAnswersOf(reading, spare) : [];
  const layout = {
    table,
    filter,
    shape,
    date,
    values,
    drivers,
    nonAnswers,
    used,
    ...roles,
    arePolls: isOfPolls(reading),
  };
  if (nonAnswers.length > 0) notes.push(`The non-answers are in ${listed(namesOf(nonAnswers))}.`);
  advise(
    reading,
    spare.filter(({ column }) => !nonAnswers.includes(column)),
    context,
  );
  return layout;
}

/** Where a file has several questions, each has its own: those that follow its levels, up to the next question's. */
function nonAnswersOf({ sample, values }: Candidate, spare: Profile[]): Column[] {
  const others = sample.named.flatMap(({ members }) => members).filter((each) => spare.includes(each));
  const first = Math.min(...values.map(({ column }) => column.index));
  const isOwn = ({ index }: Column): boolean =>
    others.length === 0 ||
    (index > first && !others.some(({ column }) => column.index > first && column.index < index));
  return sample.declined.filter((each) => spare.includes(each) && isOwn(each.column)).map(({ column }) => column);
}

/** The column of people per row or of weights, unless the options settle it. */
function findSize(role: "count" | "weight", reading: Candidate, context: ReadContext): Column | undefined {
  if (context.settings[role] !== undefined) return undefined;
  const isCount = (it: Profile): boolean => isSizeName(it.column.name) && !(it.isIdentifier && it.least <= 1);
  const isFactor = (it: Profile): boolean => says("weight")(it) && !it.areWhole && Math.abs(it.median - 1) < 0.5;
  const isWeight = (it: Profile): unknown =>
    !isCount(it) && (it.column.isWeight || isCalled(it.heading, "weight") || isFactor(it));
  const [best] = reading.sample.free
    .filter((it) => it.kind === "numbers" && it !== reading.amount && !reading.values.includes(it))
    .filter(role === "count" ? isCount : isWeight)
    .map((it) => ({ column: it.column, name: it.column.name, ...weigh(role, COLUMN, [it], reading) }))
    .sort((a, b) => b.points - a.points);
  if (best?.points >= LIKELY) context.settings[role] = best.name;
  else if (best && !isOfPolls(reading)) {
    const remedy = `If it is the row's ${role}, say so (${asFlags({ [role]: best.name })}).`;
    context.warnings.push(`Took ${quote(best.name)} for a fact about each person. ${remedy}`);
  }
  return context.settings[role] ? best.column : undefined;
}
