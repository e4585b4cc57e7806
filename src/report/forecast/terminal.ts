import type { Reading } from "../../data/read-series.js";
import { headlineOf, summaryOf } from "../../forecast/narrative/summary.js";
import { verdictLines } from "../../forecast/narrative/track-record.js";
import { textTable } from "../text.js";
import type { AnyBacktest, AnyForecast } from "./groups.js";
import { backtestHeading, modelLines } from "./headings.js";
import { backtestTables } from "./score-tables.js";
import { sectionsOf } from "./sections.js";
import type { DisplayTable } from "./tables.js";

/** The finding first; then the figures, and last what they rest on. */
export function forecastText(reading: Reading, result: AnyForecast, title?: string): string {
  const sections = sectionsOf(reading, result).filter(({ lines, tables }) => lines.length + tables.length > 0);
  return [
    block(title ?? headlineOf(result) ?? "Summary", result.summary ?? summaryOf(result)),
    ...sections.flatMap(({ title, lines, tables }) => [block(title, lines), ...tables.map(tableText)]),
    block("Data", reading.notes),
    block("Model", modelLines(result)),
  ].join("\n\n");
}

export function backtestText({ notes }: Pick<Reading, "notes">, result: AnyBacktest, title?: string): string {
  return [
    ...(title ? [title] : []),
    block(backtestHeading(result), verdictLines(result)),
    ...backtestTables(result).map(tableText),
    block("Data", notes),
  ].join("\n\n");
}

function block(heading: string, lines: string[]): string {
  return [heading, ...lines.map((line) => `  ${line}`)].join("\n");
}

function tableText({ caption, header, rows }: DisplayTable): string {
  return `${caption}\n${textTable(header, rows)}`;
}
