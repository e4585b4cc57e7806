import type { Cell } from "./csv.js";

/** Text that cannot steer a terminal: control characters, other than line breaks, are spelled out. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]|\p{Bidi_Control}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A number to a few significant digits, with an exponent only when it is very large or small. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) < 1e6)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e5) return value.toExponential(digits - 1).replace("e+", "e");
  return Number(size.toPrecision(digits)) >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits);
}

function cellText(cell: Cell): string {
  return typeof cell === "number" ? formatNumber(cell) : printable(String(cell ?? "")).replaceAll("\n", " ");
}

function isNumeric(cell: Cell): boolean {
  return typeof cell !== "string" || /^([-+−]?[\d.]+(e-?\d+)?%?)?$/.test(cell);
}

function alignedLines(header: string[], rows: Cell[][], text: (cell: Cell) => string): string[][] {
  const lines = [header, ...rows].map((row) => header.map((_, column) => text(row[column])));
  const pads = header.map((_, column) => {
    const width = lines.reduce((widest, line) => Math.max(widest, line[column].length), 0);
    const numeric = rows.every((row) => isNumeric(row[column]));
    return (cell: string): string => (numeric ? cell.padStart(width) : cell.padEnd(width));
  });
  return lines.map((line) => line.map((cell, column) => pads[column](cell)));
}

/** Columns for a terminal: text to the left, numbers to the right. */
export function textTable(header: string[], rows: Cell[][]): string {
  return alignedLines(header, rows, cellText)
    .map((line) => line.join("  ").trimEnd())
    .join("\n");
}

export function markdownTable(header: string[], rows: Cell[][]): string {
  const [head, ...body] = alignedLines(header, rows, (cell) => cellText(cell).replace(/[|<\\]/g, "\\$&"));
  const rule = head.map((cell) => "-".repeat(cell.length));
  return [head, rule, ...body].map((line) => `| ${line.join(" | ")} |`).join("\n");
}
