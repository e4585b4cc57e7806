import type { Topic } from "../words/phrases.js";
import type { COLUMN } from "./features/columns.js";
import type { DATE } from "./features/dates.js";
import type { LEVELS } from "./features/levels.js";

/** A feature, or with "!" its absence. Any heading may mention a topic of the vocabulary, or be called just that. */
type Test<Features> = `${"" | "!"}${(keyof Features & string) | `${"mentions" | "called"} ${Topic}`}`;
/** With "ask", a reading may be offered, but is never taken unasked. */
type Rules<Role, Features> = [role: Role, points: number | "ask", ...all: Test<Features>[]];

export type ColumnRole = "answers" | "scores" | "second" | "text" | "amount" | "count" | "weight" | "unused" | "rows";
export type Rule = Rules<"date", typeof DATE> | Rules<"levels", typeof LEVELS> | Rules<ColumnRole, typeof COLUMN>;

/** All the evidence for giving a column a role: how many points it gets, if it has all of these features. */
export const EVIDENCE: Rule[] = [
  ["date", 5, "spelled"],
  ["date", 2, "plain"],
  ["date", 6, "justDate"],
  ["date", 4, "written", "mentions ownDate", "!mentions otherDate"],
  ["date", 2, "written", "knownName", "!mentions ownDate", "!mentions otherDate"],
  ["date", 1, "written", "dateName", "mentions otherDate"],
  ["date", 3, "endsFieldwork"],
  // Even if its cells are no dates: reading it will then say what is wrong with them.
  ["date", 1, "dateName", "!spelled"],
  ["date", 2, "hintedNumbers"],
  ["date", 4, "namedNumbers"],
  ["date", -2, "written", "sparse"],
  ["date", -4, "written", "fixed"],
  ["date", -20, "mentions otherDate", "besideOwnDate"],

  // Of a set of columns as a whole.
  ["levels", 1],
  ["levels", 4, "understood"],
  ["levels", 2, "partlyUnderstood"],
  ["levels", -2, "weakWords"],
  ["levels", 3, "numberedInTurn", "ofPolls"],
  ["levels", 2, "nearlyWhole"],
  ["levels", 3, "nearnessToWhole"],
  ["levels", 6, "countsOfShares"],
  ["levels", -1, "strangers", "guessed", "partlyUnderstood"],
  ["levels", -2, "mayLackLevel", "named"],
  ["levels", -2, "lacksSide", "named"],
  ["levels", -2, "mixesQuestions", "guessed"],
  ["levels", -1, "mixesUnits", "!named"],
  ["levels", -3, "holdsFacts", "guessed", "!ofPolls"],
  ["levels", -5, "flags", "!named", "!ofPolls"],
  ["levels", -3, "reactions", "weakWords", "!ofPolls"],
  ["levels", -3, "noQuestion"],
  ["levels", -3, "repeatsPlainSet"],
  ["levels", -8, "sumsUpFinerSet"],

  ["answers", 4, "understood"],
  ["answers", 3, "partlyUnderstood"],
  ["answers", 1, "weakWords"],
  ["answers", 1, "unknownWords", "alone", "!prose"],
  ["answers", 3, "mentions score"],
  ["answers", 2, "mentions verdict", "!mentions score", "!unknownWords"],
  ["answers", -3, "aside"],
  ["answers", -3, "constant", "!alone"],
  ["answers", 10, "countedTable"],
  ["answers", "ask", "mayHeadTable"],

  ["scores", 1],
  ["scores", 6, "scoreName"],
  ["scores", 1, "scoreName", "called score"],
  ["scores", 2, "scoreHint", "!scoreName"],
  ["scores", 2, "onScale"],
  ["scores", -7, "unbounded", "!onScale", "!alone"],
  ["scores", -5, "summary"],
  ["scores", -1, "mentions confidence"],
  ["scores", -6, "mentions confidence", "scoreName"],
  ["scores", -8, "confidenceInLabel"],
  ["scores", -1, "oneShare", "!onScale"],
  ["scores", -4, "!mentions score", "codeOfOther"],
  ["scores", -7, "called mark", "unrelated"],
  ["scores", -3, "constant", "!alone"],
  ["scores", 10, "countedTable"],
  ["scores", "ask", "mayHeadTable"],
  ["second", 2, "secondDimension"],

  ["text", "ask"],
  ["text", 1, "posts", "!besideQuestion"],

  // Of a long table. Its column of answers counts through these.
  ["amount", 3, "ofAnswers"],
  ["amount", 6, "inRegularTable"],
  ["amount", 3, "addsUp"],
  ["amount", 2, "amountName"],
  ["amount", 2, "amountName", "inRegularTable"],
  ["amount", -2, "oddAmountName"],
  ["amount", -5, "unfitAmount"],
  ["amount", "ask", "unfitAmount"],
  ["amount", "ask", "!inRegularTable", "!addsUp"],

  ["count", 2],
  ["count", 2, "mentions unweighted"],
  ["count", -4, "variesWithinPoll"],
  ["count", -4, "!sureSize", "!readAsPolls", "rowsArePeople"],
  ["weight", 2, "called weight"],
  ["weight", 10, "declaredWeight"],
  ["weight", -20, "readAsPolls", "!onlySize"],
  ["weight", -4, "bodyWeight", "!readAsPolls"],

  // The price of each column that a reading leaves unexplained. Beside people's own answers or scores, levels are a
  // classifier's odds or the votes on a post. Beside the levels of polls, a score only sums them up.
  ["unused", -1, "likeLevel"],
  ["unused", -2, "likeLevel", "!besideNamedLevels"],
  ["unused", -5, "namedLevel", "pollsReadAsPeople"],
  ["unused", -8, "peopleReadAsPolls", "understood", "!aside"],
  ["unused", -8, "peopleReadAsPolls", "scoreName", "!unbounded", "!summary", "!mentions confidence"],
  ["unused", -8, "peopleReadAsPolls", "scoreHint", "onScale", "!summary"],
  ["unused", -5, "figureOfTable"],
  // The price of its rows. That of empty ones is too small to choose between two questions by itself.
  ["rows", -3, "pollsReadAsPeople", "besideLevels"],
  ["rows", -1, "pollsReadAsPeople", "besideLevels", "!scoreName"],
  ["rows", -1.5, "mostlyLeftOut"],
];
