import type { ReadOptions } from "../../data/options.js";

export type OptionName = Exclude<keyof ReadOptions, "name">;

export const READING_LABELS: Record<OptionName, string> = {
  sheet: "Sheet",
  date: "Date column",
  period: "Period",
  score: "Score column",
  text: "Column of posts to score",
  levels: "Levels",
  amount: "Amount per answer",
  range: "Score range",
  bins: "Number of levels",
  values: "Counts or shares",
  missing: "Empty levels",
  nonAnswers: "Those with no answer",
  weight: "Weights",
  count: "People per row",
  pollster: "Pollster",
  by: "Groups",
  driver: "Add a driver",
  where: "Row filter",
  from: "From",
  until: "Until",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  separator: "Separator",
  encoding: "Encoding",
};

/** What the page calls each option. A message that bears on one leads to the field of that name. */
export const LABELS = {
  ...READING_LABELS,
  horizon: "Periods ahead",
  game: "Game",
  window: "Periods to fit it to",
  paths: "Simulated futures",
};

export type FieldName = keyof typeof LABELS;

export function field(name: FieldName): { name: string; label: string } {
  return { name, label: LABELS[name] };
}

const ACTIONS: { [Name in OptionName]?: (value: NonNullable<ReadOptions[Name]>) => string } = {
  pollster: (column) => `Treat “${column}” as the pollster`,
  by: (column) => `Forecast each “${column}”`,
  text: (column) => `Score the posts in “${column}”`,
  weight: (column) => `Weight by “${column}”`,
  count: (column) => `Take “${column}” as the number of people`,
  range: ([[first, last]]) => `Read the scale as ${first} to ${last}`,
  period: (period) => `Pool by ${period}`,
  until: (date) => `Stop at ${date}`,
  from: (date) => `Start at ${date}`,
  missing: (rule) => (rule === "zero" ? "Count empty cells as 0" : "Skip rows with empty cells"),
  nonAnswers: (rule) => (rule === "keep" ? "Keep them in the base" : "Leave them out"),
  where: (conditions) => `Keep only ${conditions.join(", ")}`,
};

/** The words on the button that applies these options. */
export function actionOf(options: ReadOptions): string {
  const actions = (Object.keys(options) as OptionName[]).map((name) => {
    const value = options[name];
    const phrase = value === null ? undefined : (ACTIONS[name] as ((value: unknown) => string) | undefined);
    return phrase?.(value) ?? `Use ${LABELS[name].toLowerCase()}: ${value ?? "none"}`;
  });
  return actions.join("; ");
}

export function goToField(name: string): void {
  const control = document.querySelector<HTMLElement>(`main:not([hidden]) [name="${name}"]`);
  control?.closest("details")?.setAttribute("open", "");
  control?.focus();
}
