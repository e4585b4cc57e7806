import type { TopLevelSpec } from "vega-lite";
import { asWords } from "../../forecast/narrative/words.js";
import type { Coverage } from "../../forecast/types.js";
import { printable } from "../text.js";
import { NARROW } from "./view.js";

export type Layer = Extract<TopLevelSpec, { layer: unknown }>["layer"][number];

type Encoding = NonNullable<Extract<Layer, { mark: unknown }>["encoding"]>;

/** The wider first, to be drawn beneath. */
export const COVERAGES: Coverage[] = ["95", "80"];

/** What Vega allows for a character of a label when it has no canvas to measure on. */
const CHARACTER_WIDTH = 8.8;

export const SHARE_LEGEND = {
  title: "Share",
  format: ".0%",
  orient: "bottom",
  titleOrient: "left",
  gradientThickness: 10,
  gradientLength: 130,
  tickCount: 4,
} as const;

/** Makes `width` the width of the whole chart, so that it fits the page that asked for it. */
export function fitted(
  width: number,
  height: number,
): Pick<TopLevelSpec, "autosize"> & { width: number; height: number } {
  return { width, height, autosize: { type: "fit-x", contains: "padding" } };
}

/** A user's name for an axis or a level, fit for a chart: XML forbids control characters. */
export function label(text: string, longest = 28): string {
  // Vega's expression parser takes these strings, such as "constructor", for names.
  if (text === "if" || text in Object.prototype) return `${text} `;
  const characters = [...printable(text).replace(/[\n\u2028\u2029\uFFFE\uFFFF]/g, " ")];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join("")}…` : characters.join("");
}

const KEPT_ENDING = 5;

/** Shortened in the middle, as pollsters' and groups' names often differ only at the end. */
export function nameLabel(name: string, longest: number): string {
  const characters = [...label(name, Infinity)];
  if (characters.length <= longest) return characters.join("");
  return characters.toSpliced(longest - KEPT_ENDING - 1, characters.length - longest + 1, "…").join("");
}

/** Colours for a field that numbers the names, as two names may shorten alike. */
export function colourByNumber(field: string, names: string[], width: number): Encoding["color"] {
  const labels = names.map((name) => nameLabel(name, width < NARROW ? 22 : 32));
  const labelExpr = `${JSON.stringify(labels)}[datum.value]`;
  const legend = { title: null, orient: "bottom", columns: width < NARROW ? 1 : 2, labelExpr, labelLimit: 0 } as const;
  return { field, type: "nominal", scale: { domain: [...labels.keys()] }, legend };
}

/** A row for each name, in the order of the field `rank`. */
export function rankChannel(names: string[], width: number): Encoding["y"] {
  const labelExpr = `${JSON.stringify(names.map((name) => nameLabel(name, width < NARROW ? 18 : 36)))}[datum.value]`;
  const axis = { labelExpr, labelLimit: 0, ticks: false, domain: false, grid: true, labelPadding: 6 };
  return { field: "rank", type: "ordinal", title: null, axis };
}

/** Tells bands apart by the field `interval`. */
export function bandOpacity(columns?: number): Encoding["opacity"] {
  return {
    field: "interval",
    type: "ordinal",
    scale: { domain: ["80% interval", "95% interval"], range: [0.38, 0.18] },
    legend: { title: null, orient: "bottom", symbolType: "square", ...(columns && { columns }) },
  };
}

export function zeroRule(channel: "x" | "y"): Layer {
  return {
    data: { values: [{}] },
    mark: { type: "rule", style: "annotation", aria: false },
    encoding: { [channel]: { datum: 0, type: "quantitative" } },
  };
}

function levelLabels(levels: string[], chartWidth: number): string[] {
  return levels.map((level) => label(asWords(level), chartWidth < NARROW ? 14 : 24));
}

/** An axis whose values are level numbers, shown by name. Names would not do as values: two may shorten alike. */
export function levelAxis(
  levels: string[],
  chartWidth: number,
  mostLabels = 11,
): { values: number[]; labelExpr: string; labelLimit: 0 } {
  const labelExpr = `${JSON.stringify(levelLabels(levels, chartWidth))}[datum.value]`;
  return { values: levelTicks(levels.length, mostLabels), labelExpr, labelLimit: 0 };
}

export function levelLabelWidth(levels: string[], chartWidth: number): number {
  return CHARACTER_WIDTH * Math.max(...levelLabels(levels, chartWidth).map(({ length }) => length));
}

/** Every level where there is room, and evenly spaced ones with both ends where there is not. */
export function levelTicks(count: number, most: number): number[] {
  const least = Math.ceil((count - 1) / Math.max(1, most - 1));
  const stride = [least, least + 1, least + 2].find((each) => (count - 1) % each === 0) ?? least;
  return Array.from({ length: Math.floor((count - 1) / stride) + 1 }, (_, index) => index * stride);
}
