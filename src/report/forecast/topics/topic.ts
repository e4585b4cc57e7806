import type { TopLevelSpec } from "vega-lite";
import type { Reading } from "../../../data/read-series.js";
import type { SeriesAxis } from "../../../data/series.js";
import { asWords } from "../../../forecast/narrative/words.js";
import type { Forecast } from "../../../forecast/types.js";
import type { AnyForecast } from "../groups.js";
import type { DisplayTable } from "../tables.js";
import type { ChartOptions } from "../view.js";

export interface Subject {
  reading: Reading;
  result: AnyForecast;
  /** The forecast itself, or the total of its groups. */
  whole?: Forecast;
}

export interface Figure {
  /** The file name, without its extension. No user's text goes into it. */
  name: string;
  title: string;
  spec: TopLevelSpec;
  /** It tells nothing that another figure does not, so it is only written as a file. */
  repeats?: boolean;
}

export interface Content {
  title: string;
  lines?: string[];
  tables?: DisplayTable[];
  figures?(options: ChartOptions): Figure[];
}

/** What there is to show on one matter, if anything. */
export type Topic = (subject: Subject) => Content | undefined;

export function numbered(name: string, index: number): string {
  return index === 0 ? name : `${name}-${index + 1}`;
}

export function perAxis(
  axes: SeriesAxis[],
  name: string,
  title: string,
  chart: (axis: number) => TopLevelSpec,
): Figure[] {
  return axes.map((each, axis) => ({
    name: numbered(name, axis),
    title: axes.length > 1 ? `${title}: ${asWords(each.name)}` : title,
    spec: chart(axis),
  }));
}
