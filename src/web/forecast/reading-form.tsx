import type { VNode } from "preact";
import { DATE_ORDERS, DECIMAL_MARKS, MISSING_LEVELS, TABLE_VALUES } from "../../data/choices.js";
import type { Range, ReadOptions } from "../../data/options.js";
import { PERIODS } from "../../data/series.js";
import { type Choice, plainChoices, Select, TextField } from "../ui/controls.js";
import { OPTION_LABELS, type OptionName } from "./option-text.js";

interface ReadingFormProps {
  columns: string[];
  sheets: string[];
  /** What the user chose, and what the reader then went by. */
  given: ReadOptions;
  found: ReadOptions;
  onChange(given: ReadOptions): void;
}

const NONE = { value: null, text: "none" };
const NO_COLUMN = { value: undefined, text: "none" };
const SEPARATORS = Object.entries({ comma: ",", semicolon: ";", tab: "\t", bar: "|", space: " " }).map(
  ([text, value]) => ({ text, value }),
);

/** The filled parts of a text, or nothing, which leaves the option to the reader. */
function parts(text: string, separator: string | RegExp): string[] | undefined {
  const filled = text.split(separator).flatMap((part) => part.trim() || []);
  return filled.length > 0 ? filled : undefined;
}

/** The reader checks these, and says what is wrong. */
function toRanges(text: string): Range[] | undefined {
  return parts(text, ";")?.map((range) => (parts(range, /,|to/) ?? []).map(Number) as Range);
}

export function ReadingForm({ columns, sheets, given, found, onChange }: ReadingFormProps): VNode {
  const change = (part: ReadOptions): void => onChange({ ...given, ...part });
  const field = (name: OptionName): { name: string; label: string } => ({ name, label: OPTION_LABELS[name] });
  const automatic = (text?: string): Choice<undefined> => ({ value: undefined, text: text ? `auto: ${text}` : "auto" });
  const select = (name: OptionName, choices: Choice<unknown>[], unset?: Choice<undefined>): VNode => {
    const inferred = given[name] === undefined ? choices.find(({ value }) => value === found[name]) : undefined;
    const all = [unset ?? automatic(inferred?.text), ...choices];
    return (
      <Select {...field(name)} choices={all} value={given[name]} onChange={(value) => change({ [name]: value })} />
    );
  };
  const text = (name: "from" | "until" | "encoding", type: "date" | "text"): VNode => (
    <TextField
      {...field(name)}
      type={type}
      placeholder={automatic(found[name]).text}
      value={given[name] ?? ""}
      onChange={(value) => change({ [name]: value || undefined })}
    />
  );

  const named = plainChoices(columns);
  const scores = given.score ?? found.score ?? [];
  const levels = given.levels ?? found.levels ?? [];
  // Levels are either columns, which rule out a score column, or the answers in that column, which need it named.
  const areAnswers = (names?: string[]): boolean => names?.some((name) => !columns.includes(name)) ?? false;
  const setLevels = (chosen?: string[]): void =>
    change({ levels: chosen, ...(chosen && { score: areAnswers(chosen) ? found.score : undefined }) });
  const setScore = (first?: string): void =>
    change({
      score: first === undefined ? undefined : [first, ...scores.slice(1)],
      levels: areAnswers(given.levels) ? given.levels : undefined,
    });
  return (
    <>
      {sheets.length > 1 && select("sheet", plainChoices(sheets))}
      <div class="pair">
        {select("date", plainChoices([...new Set([...columns, ...(found.date ? [found.date] : [])])]))}
        {select("period", plainChoices(PERIODS))}
        <Select
          {...field("score")}
          choices={[automatic(given.score ? undefined : scores[0]), ...named]}
          value={given.score?.[0]}
          onChange={setScore}
        />
        <Select
          label="Second score"
          choices={[NONE, ...named]}
          value={scores[1] ?? null}
          onChange={(second) => change({ score: [...scores.slice(0, 1), ...(second === null ? [] : [second])] })}
        />
        <TextField
          {...field("range")}
          placeholder={automatic(found.range?.join("; ")).text}
          value={given.range?.join("; ") ?? ""}
          onChange={(value) => change({ range: toRanges(value) })}
        />
        <TextField
          {...field("bins")}
          placeholder={automatic(found.bins?.join("; ")).text}
          value={given.bins?.join("; ") ?? ""}
          onChange={(value) => change({ bins: parts(value, /[;,]/)?.map(Number) })}
        />
      </div>
      <TextField
        {...field("levels")}
        rows={Math.min(7, Math.max(2, levels.length))}
        hint="Columns, or answers in the score column: one a line, most negative first."
        value={levels.join("\n")}
        onChange={(value) => setLevels(parts(value, "\n"))}
      />
      {levels.length > 1 && (
        <button type="button" class="small" onClick={() => setLevels(levels.toReversed())}>
          Reverse the order
        </button>
      )}
      <TextField
        {...field("where")}
        rows={2}
        hint="One a line, as COLUMN=VALUE or COLUMN!=VALUE."
        value={given.where?.join("\n") ?? ""}
        onChange={(value) => change({ where: parts(value, "\n") })}
      />
      <div class="pair">
        {text("from", "date")}
        {text("until", "date")}
        {select("weight", [NONE, ...named])}
        {select("count", [NONE, ...named])}
        {select("pollster", named, NO_COLUMN)}
        {select("by", named, NO_COLUMN)}
        {select("amount", [NONE, ...named])}
        {select("values", plainChoices(TABLE_VALUES))}
        {select("missing", plainChoices(MISSING_LEVELS))}
        {select("dateOrder", plainChoices(DATE_ORDERS))}
        {select("decimal", plainChoices(DECIMAL_MARKS))}
        {select("separator", SEPARATORS)}
        {text("encoding", "text")}
      </div>
      <button type="button" class="small" onClick={() => onChange({})}>
        Undo all corrections
      </button>
    </>
  );
}
