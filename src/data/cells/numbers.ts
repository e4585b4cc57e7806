import type { DecimalMark } from "../choices.js";
import type { ReadContext } from "../context.js";
import type { Cell } from "../formats/grid.js";
import { meaningOf } from "../words/answers.js";

/** As people, R, pandas, Stata, Eurostat and databases write it, and a spreadsheet's error values. */
const MISSING =
  /^(|na|n\/a|n\.a\.|<na>|-?nan|nat|null|none|\\n|[-–—]{1,3}|\.{1,3}|\.[a-z]|:( ?@?[a-z]{1,3})?|#(n\/[ad]|nv|n\/b|div\/0!|[¡¿]?\p{L}+[!?])|err:\d{3})$/iu;
/** A number and then words: "1500 LV", "4.0 out of 5 stars", "4/5", "1 - Not at all likely", "(2) Disagree". */
const ANNOTATED =
  /^(?:n ?= ?|rated |[~([])?([-+−]?\d(?:[\d.,]|[ '’](?=\d{3}))*?)(?:(?: ?\/ ?| \p{L}+(?: of)? )(5|10|100)(?:[.,]0)?(?: \p{L}+)?|(?:\s*[-–=:.)\]]\s*|\s+)(\(?[\p{L}★]\D*)|(?<=\d{3})(?:lv|rv|a)|(?<=^[n~].*))$/iu;
/** An answer and then its number: "Excellent (5)", "Extremely likely - 10". */
const NUMBERED = /^(\p{L}\D*?) ?(?:[-–:=] |\()(\d\d?)\)?$/u;
/** A number with the mark of a footnote, "69%[b]", or a classifier's class, "LABEL_2". */
const MARKED = /^(\d[\d.,]*) ?%? ?(?:\[\w+\]|[*†‡])+$|^label_(\d\d?)$/i;
/** How tables of polls write a share that rounds to nothing. */
const TRACE = /^(\*|< ?(1|0?[.,]5)) ?%?$/;
const MULTIPLIER = /^(k|m|mn|bn|thousand|mil|mill?io\w*|mio|tsd)\b/i;
/** Most cells are like this, and need no further care. */
const PLAIN = /^-?\d+(\.\d+)?$/;
const LONGEST_ANNOTATED = 200;
const WHOLE = /^-?\d+$/;
const SYNTAX: Record<DecimalMark, RegExp> = {
  point: /^[-+]?(([1-9]\d{0,2}(,\d{2,3})*,\d{3}|\d+)(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  comma: /^[-+]?(([1-9]\d{0,2}(\.\d{3})+|\d+)(,\d*)?|,\d+)(e[-+]?\d+)?$/i,
};

export function isMissing(cell: Cell): boolean {
  // Most cells start with a digit, and no missing value does.
  return typeof cell === "string" && !(cell >= "0" && cell < ":") && MISSING.test(cell);
}

export function isPercentage(cell: Cell): boolean {
  return typeof cell === "string" && cell.endsWith("%");
}

export function isTrace(cell: Cell): boolean {
  return typeof cell === "string" && TRACE.test(cell);
}

/** The number in a cell, or NaN. A percent sign is dropped: "45%" is 45. */
export function parseNumber(cell: Cell, decimal: DecimalMark): number {
  if (typeof cell === "number") return cell;
  if (decimal === "point" && PLAIN.test(cell)) return Number(cell);
  const text = SYNTAX[decimal].test(cell) ? cell : plain(cell);
  if (!SYNTAX[decimal].test(text)) return Number.NaN;
  return Number(decimal === "point" ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."));
}

function plain(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/^="(.*)"$|^'(.*)$/, "$1$2")
    .replace(/ ?%$/, "")
    .replace(/[−–]/, "-")
    .replace(/^\((.*)\)$|^(.*\d)-$/, "-$1$2")
    .replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, "");
}

/** A cell's number and what stands beside it, if it has both: words, or the top of its scale. */
export function annotationOf(cell: Cell): { number: string; words: string; top?: number } | undefined {
  if (typeof cell === "number" || cell.length > LONGEST_ANNOTATED) return undefined;
  const text = cell.replace(/\s+/g, " ");
  const [, answer, point] = NUMBERED.exec(text) ?? [];
  if (answer && meaningOf(answer)) return { number: point, words: answer };
  const [, footnoted, marked = footnoted] = MARKED.exec(text) ?? [];
  const [, number = marked, top, words = ""] = ANNOTATED.exec(text) ?? [];
  if (!number || MULTIPLIER.test(words) || !looksLikeNumber(number)) return undefined;
  return { number, words, top: top ? Number(top) : undefined };
}

/** The cell less any words after its number. */
export function bareNumber(cell: Cell): Cell {
  return looksLikeNumber(cell) ? cell : (annotationOf(cell)?.number ?? cell);
}

/** The number under whichever decimal mark fits: enough to tell what kind of column a cell is in. */
export function roughNumber(cell: Cell): number {
  const withPoint = parseNumber(cell, "point");
  return Number.isNaN(withPoint) ? parseNumber(cell, "comma") : withPoint;
}

export function looksLikeNumber(cell: Cell): boolean {
  return !Number.isNaN(roughNumber(cell));
}

/** Reads a file's numbers under one decimal mark. Gives undefined if nothing settles what "1,234" means. */
export function numberReader(cells: () => Iterable<Cell>, context: ReadContext): (cell: Cell) => number | undefined {
  const { settings, notes } = context;
  return (cell) => {
    if (typeof cell === "number" || WHOLE.test(cell)) return Number(cell);
    if (settings.decimal !== undefined) return parseNumber(cell, settings.decimal);
    const withPoint = parseNumber(cell, "point");
    if (Object.is(withPoint, parseNumber(cell, "comma"))) return withPoint;
    // Where commas part the cells, the decimal mark is a point unless a cell shows otherwise.
    settings.decimal = detectDecimal(cells()) ?? (settings.separator === "," ? "point" : undefined);
    if (settings.decimal === "comma") notes.push("Read numbers with a decimal comma (--decimal).");
    else if (settings.decimal && String(cell).includes(",")) notes.push(`Read ${cell} as thousands (--decimal).`);
    return settings.decimal && parseNumber(cell, settings.decimal);
  };
}

function detectDecimal(cells: Iterable<Cell>): DecimalMark | undefined {
  for (const written of cells) {
    const cell = bareNumber(written);
    const fitsPoint = !Number.isNaN(parseNumber(cell, "point"));
    const fitsComma = !Number.isNaN(parseNumber(cell, "comma"));
    if (fitsPoint !== fitsComma) return fitsPoint ? "point" : "comma";
  }
  return undefined;
}
