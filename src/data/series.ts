/** One sentiment dimension. Its levels sit evenly from −1 to 1, most negative first. */
export interface SeriesAxis {
  name: string;
  levels: string[];
}

/** How one column's values map to the levels of an axis. */
export interface Scale extends SeriesAxis {
  levelOf(value: number): number;
}

export const PERIODS = ["hour", "day", "week", "fortnight", "month", "quarter", "half-year", "year"] as const;
export type Period = (typeof PERIODS)[number];

/** The distribution of sentiment in one period. */
export interface Observation {
  /** ISO date (with the time, for hours). */
  date: string;
  /** Whole periods since the first observation; a gap in the data skips numbers. */
  step: number;
  /** One share per level, summing to 1. With two axes, level (i, j) is at i × (levels of the second axis) + j. */
  shares: number[];
  /** Effective number of respondents or records, where the file tells it. */
  sampleSize?: number;
}

/** What one source found on one day. */
export interface Poll {
  pollster: string;
  /** ISO date of the poll itself (with the time, for hours). */
  date: string;
  /** The step of the observation that it is pooled into. */
  step: number;
  shares: number[];
  sampleSize?: number;
}

/** An outside quantity that may move sentiment, such as a price. */
export interface Driver {
  name: string;
  /** Its mean in each period that has one, oldest first. Steps past the last observation give its future. */
  values: { date: string; step: number; value: number }[];
}

/** Distributions over time, oldest first. */
export interface Series {
  axes: SeriesAxis[];
  period: Period;
  observations: Observation[];
  /** The polls behind the observations, oldest first, where their sources are known. */
  polls?: Poll[];
  drivers?: Driver[];
}

/** One of several series on one scale and calendar. Steps count from the first period of any of them. */
export interface Group {
  name: string;
  series: Series;
}
