import type { Period } from "../../data/series.js";
import type { Forecast } from "../../forecast/types.js";
import { COLORS } from "../theme.js";
import { type Layer, nameLabel } from "./chart-parts.js";
import type { Moment, Timeline } from "./view.js";

export interface TimeChannel {
  field: "offset";
  type: "quantitative";
  title: null;
  scale: { domain: number[]; nice: false };
  axis: { values: number[]; labelExpr: string; grid: false; labelOverlap: boolean; labelFlush: boolean };
}

/** Room for the vertical axis, and for each character of a date with the space around it. */
const AXIS_PIXELS = 80;
const PIXELS_PER_CHARACTER = 9.5;
const FEWEST_CHARACTERS = 8;
/** Long periods are labelled 2024-03 or 2024. */
const DATE_CHARACTERS: Partial<Record<Period, number>> = { month: 7, quarter: 7, "half-year": 7, year: 4 };
const LABEL_ROW_PIXELS = 14;

function dateLength({ future }: Timeline, period: Period): number {
  return DATE_CHARACTERS[period] ?? future[0].date.length;
}

function firstOffset({ past }: Timeline): number {
  return past[0]?.offset ?? 1;
}

function channelWith(ticks: Moment[], timeline: Timeline, period: Period): TimeChannel {
  const dates = JSON.stringify(
    Object.fromEntries(ticks.map(({ offset, date }) => [`at ${offset}`, date.slice(0, dateLength(timeline, period))])),
  );
  return {
    field: "offset",
    type: "quantitative",
    title: null,
    scale: { domain: [firstOffset(timeline) - 0.5, timeline.future.length + 0.5], nice: false },
    axis: {
      values: ticks.map(({ offset }) => offset),
      labelExpr: `${dates}["at " + datum.value]`,
      grid: false,
      labelOverlap: false,
      labelFlush: false,
    },
  };
}

/** The horizontal axis that the heat map and the fan chart share: periods after the origin, labelled by date. */
export function timeChannel(timeline: Timeline, period: Period, width: number): TimeChannel {
  const { past, future } = timeline;
  const labelWidth = PIXELS_PER_CHARACTER * Math.max(dateLength(timeline, period), FEWEST_CHARACTERS);
  const stride = Math.ceil(
    ((future.length - firstOffset(timeline) + 1) * labelWidth) / Math.max(width - AXIS_PIXELS, 1),
  );
  // Ticks keep half a label clear of the right edge, and fall on periods that have a date.
  const ticks: Moment[] = [];
  for (const moment of [...past, ...future].reverse()) {
    const latest = (ticks.at(-1)?.offset ?? future.length + stride / 2 + 1) - stride;
    if (moment.offset <= latest) ticks.push(moment);
  }
  return channelWith(ticks, timeline, period);
}

/** The same axis for a small panel, dated at its two ends. */
export function panelTimeChannel(timeline: Timeline, period: Period): TimeChannel {
  const { past, future } = timeline;
  const channel = channelWith([past[0], future[future.length - 1]], timeline, period);
  return {
    ...channel,
    scale: { domain: channel.axis.values, nice: false },
    axis: { ...channel.axis, labelOverlap: true, labelFlush: true },
  };
}

/** Lines where the forecast starts and where trust in it ends. Outlined ones show over any colour of a heat map. */
export function markers({ periods, trustedPeriods }: Forecast, outlined = false): Layer[] {
  const marker = (periodsAhead: number, text: string, row: number, strokeDash: number[]): Layer[] => {
    const y = -LABEL_ROW_PIXELS * row;
    const outline = [
      { type: "rule", color: "white", strokeWidth: 3 },
      { type: "rule", color: "black", strokeDash },
    ] as const;
    const marks = [
      { type: "rule", style: "reference", strokeDash, y, y2: "height" },
      ...(outlined ? outline : []),
      { type: "text", style: "annotation", text, align: "right", baseline: "top", y, dx: -4 },
    ] as const;
    return marks.map((mark) => ({
      data: { values: [{ offset: periodsAhead + 0.5 }] },
      mark: { ...mark, aria: false },
      encoding: { x: { field: "offset", type: "quantitative" } },
    }));
  };
  return [
    ...marker(0, "forecast starts", 1, []),
    ...(trustedPeriods < periods.length ? marker(trustedPeriods, "trust horizon", 2, [4, 3]) : []),
  ];
}

/** A named line at each date of an event that the chart reaches. */
export function eventMarkers({ events = [] }: Forecast, { past, future }: Timeline): Layer[] {
  const values = [...past, ...future].flatMap(({ offset, date }) => {
    const names = events.filter(({ dates }) => dates.includes(date)).map(({ name }) => name);
    return names.length > 0 ? [{ offset, name: nameLabel(names.join(", "), 24) }] : [];
  });
  if (values.length === 0) return [];
  const x = { field: "offset", type: "quantitative" } as const;
  const text = { type: "text", style: "annotation", angle: 270, align: "right", y: 2, dy: -7, aria: false } as const;
  return [
    { data: { values }, mark: { type: "rule", color: COLORS.orange, aria: false }, encoding: { x } },
    { data: { values }, mark: text, encoding: { x, text: { field: "name" } } },
  ];
}
