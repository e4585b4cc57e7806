import type { VNode } from "preact";
import { DATE_ORDERS, DECIMAL_MARKS, MISSING_LEVELS, TABLE_VALUES } from "../../data/choices.js";
import { DATA_LIMITS } from "../../data/limits.js";
import type { Range, ReadOptions } from "../../data/options.js";
import { PERIODS } from "../../data/series.js";
import { corrected } from "../analysis/corrections.js";
import { parseNames, parseRanges, parseWholeNumber, partsOf } from "../analysis/typed.js";
import { Button, type Choice, plainChoices, Select, TextField } from "../ui/controls.js";
import { field, type OptionName } from "./fields.js";
import { Message } from "./message.js";
import type { Working } from "./use-results.js";

const NONE = { value: null, text: "none" };
const NO_COLUMN = { value: undefined, text: "none" };
const SEPARATORS = Object.entries({ comma: ",", semicolon: ";", tab: "\t", bar: "|", space: " " }).map(
  ([text, value]) => ({ text, value }),
);
const NON_ANSWERS = [
  { value: "drop", text: "left out" },
  { value: "keep", text: "kept in the base" },
];

/** The user's own correction that the file was refused for, if it was. */
export function faultyCorrection({ choices, results }: Working): OptionName | undefined {
  const option = results.read.failure?.option as OptionName | undefined;
  return option && choices.corrections[option] !== undefined ? option : undefined;
}

function automatic(text?: string): Choice<undefined> {
  return { value: undefined, text: text ? `auto: ${text}` : "auto" };
}

function rangeText(ranges?: Range[]): string | undefined {
  return ranges?.map((range) => range.join(" to ")).join("; ");
}

interface Controls {
  columns: string[];
  sheets: string[];
  /** What the user chose, and what the reader then went by. */
  given: ReadOptions;
  found: ReadOptions;
  correct(part: ReadOptions): void;
  /** A field's name and label, and any message on it. */
  about(name: OptionName): { name: string; label: string; fault?: VNode };
  select(name: OptionName, choices: Choice<unknown>[], unset?: Choice<undefined>): VNode;
}

function controlsOf(props: Working): Controls {
  const { failure, output } = props.results.read.shown;
  // A refusal, like a reading, tells what was found in the file.
  const { columns = [], sheets = [], settings: found = {} } = failure ?? output ?? {};
  const given = props.choices.corrections;
  const correct = (part: ReadOptions): void => props.change({ corrections: corrected(given, part, found) });
  const about: Controls["about"] = (name) => {
    if (!failure || faultyCorrection(props) !== name) return field(name);
    const fault = (
      <>
        <Message text={failure.reason ?? failure.message} beside={name} {...props} />{" "}
        <Button class="small" onClick={() => correct({ [name]: undefined })}>
          Drop this correction
        </Button>
      </>
    );
    return { ...field(name), fault };
  };
  const select: Controls["select"] = (name, choices, unset) => {
    const inferred = given[name] === undefined ? choices.find(({ value }) => value === found[name]) : undefined;
    const all = [unset ?? automatic(inferred?.text), ...choices];
    return (
      <Select {...about(name)} choices={all} value={given[name]} onChange={(value) => correct({ [name]: value })} />
    );
  };
  return { columns, sheets, given, found, correct, about, select };
}

/** The columns that split or explain the data. They are the analyst's to choose, and never inferred. */
export function ColumnForm(props: Working): VNode {
  const { columns, given, correct, about, select } = controlsOf(props);
  const { driver: drivers = [] } = given;
  const setDrivers = (names: string[]): void => correct({ driver: names.length > 0 ? names : undefined });
  return (
    <>
      <div class="pair">
        {select("by", plainChoices(columns), NO_COLUMN)}
        {select("pollster", plainChoices(columns), NO_COLUMN)}
      </div>
      <Select
        {...about("driver")}
        hint="A column that may move sentiment, such as a price."
        choices={[
          { value: "", text: "choose a column" },
          ...plainChoices(columns.filter((name) => !drivers.includes(name))),
        ]}
        value=""
        onChange={(name) => setDrivers([...drivers, name])}
      />
      {drivers.map((name) => (
        <div class="item" key={name}>
          <span>{name}</span>
          <Button
            class="small"
            label={`Remove the driver ${name}`}
            onClick={() => setDrivers(drivers.filter((each) => each !== name))}
          >
            Remove
          </Button>
        </div>
      ))}
    </>
  );
}

function ScaleFields({ columns, given, found, correct, about, select }: Controls): VNode {
  const named = plainChoices(columns);
  const scores = given.score ?? found.score ?? [];
  const levels = given.levels ?? found.levels ?? [];
  // Levels are either columns, which rule out a score column, or the answers in that column, which need it named.
  const setLevels = (chosen?: string[]): void => {
    const areAnswers = chosen?.some((name) => !columns.includes(name)) && scores.length > 0;
    correct({ levels: chosen, ...(chosen && { score: areAnswers ? scores : undefined }) });
  };
  return (
    <>
      <div class="pair">
        <Select
          {...about("score")}
          choices={[automatic(given.score ? undefined : scores[0]), ...named]}
          value={given.score?.[0]}
          onChange={(first) => correct({ score: first === undefined ? undefined : [first, ...scores.slice(1)] })}
        />
        <Select
          label="Second score"
          choices={[NONE, ...named]}
          value={scores[1] ?? null}
          onChange={(second) => correct({ score: [...scores.slice(0, 1), ...(second === null ? [] : [second])] })}
        />
        <TextField
          {...about("range")}
          placeholder={automatic(rangeText(found.range)).text}
          value={rangeText(given.range) ?? ""}
          onChange={(text) => correct({ range: parseRanges(text) })}
        />
        <TextField
          {...about("bins")}
          placeholder={automatic(found.bins?.join("; ")).text}
          value={given.bins?.join("; ") ?? ""}
          onChange={(text) =>
            correct({
              bins: partsOf(text, /[;,]/)?.flatMap((part) => parseWholeNumber(part, 2, DATA_LIMITS.levels) ?? []),
            })
          }
        />
      </div>
      {select("text", named, NO_COLUMN)}
      <TextField
        {...about("levels")}
        rows={Math.min(7, Math.max(2, levels.length))}
        hint="Columns, or answers in the score column, most negative first: one a line, or parted by commas."
        value={levels.join("\n")}
        onChange={(text) => setLevels(parseNames(text))}
      />
      {levels.length > 1 && (
        <Button class="small" onClick={() => setLevels(levels.toReversed())}>
          Reverse the order
        </Button>
      )}
    </>
  );
}

export function ReadingForm(props: Working): VNode {
  const controls = controlsOf(props);
  const { columns, sheets, given, found, correct, about, select } = controls;
  const text = (name: "from" | "until" | "encoding", type: "date" | "text"): VNode => (
    <TextField
      {...about(name)}
      type={type}
      placeholder={automatic(found[name]).text}
      value={given[name] ?? ""}
      onChange={(value) => correct({ [name]: value || undefined })}
    />
  );
  const named = plainChoices(columns);
  const { by, pollster, driver } = given;
  return (
    <>
      {(sheets.length > 1 || given.sheet) && select("sheet", plainChoices(sheets))}
      <div class="pair">
        {select("date", plainChoices([...new Set([...columns, ...(found.date ? [found.date] : [])])]))}
        {select("period", plainChoices(PERIODS))}
      </div>
      <ScaleFields {...controls} />
      <TextField
        {...about("where")}
        rows={2}
        hint="One a line, as COLUMN=VALUE or COLUMN!=VALUE."
        value={given.where?.join("\n") ?? ""}
        onChange={(value) => correct({ where: partsOf(value, "\n") })}
      />
      <div class="pair">
        {text("from", "date")}
        {text("until", "date")}
        {select("weight", [NONE, ...named])}
        {select("count", [NONE, ...named])}
        {select("nonAnswers", NON_ANSWERS)}
        {select("missing", plainChoices(MISSING_LEVELS))}
        {select("amount", [NONE, ...named])}
        {select("values", plainChoices(TABLE_VALUES))}
        {select("dateOrder", plainChoices(DATE_ORDERS))}
        {select("decimal", plainChoices(DECIMAL_MARKS))}
        {select("separator", SEPARATORS)}
        {text("encoding", "text")}
      </div>
      <Button class="small" onClick={() => props.change({ corrections: corrected({}, { by, pollster, driver }) })}>
        Undo all corrections
      </Button>
    </>
  );
}
