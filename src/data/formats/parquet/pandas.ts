import type { FileMetaData } from "hyparquet";
import { DAY, HOUR } from "../../calendar.js";
import { zoneOffsets } from "../../cells/stamps.js";
import { ReadError } from "../../read-error.js";
import { ByteReader } from "../byte-reader.js";
import type { ValueLabels } from "../grid.js";

// What Parquet's own types cannot say of a column, pandas and Arrow keep in the file's metadata.

/** A column as pandas describes it. */
export interface Described {
  field_name?: string;
  numpy_type?: string;
  metadata?: { timezone?: string; ordered?: boolean } | null;
}

const DAYS = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

/** The start of a period from its number, which is 0 around the start of 1970. `end` is its last day or month. */
const PERIODS: Record<string, (count: number, end: string) => number> = {
  h: (count) => count * HOUR,
  d: (count) => count * DAY,
  w: (count, end = "SUN") => (7 * count - 10 + DAYS.indexOf(end)) * DAY,
  m: (count) => Date.UTC(1970, count),
  q: (count, end = "DEC") => Date.UTC(1970, 3 * count + MONTHS.indexOf(end) - 11),
  y: (count, end = "DEC") => Date.UTC(1970, 12 * count + MONTHS.indexOf(end) - 11),
};

export function describeColumn({ key_value_metadata: pairs = [] }: FileMetaData, name: string): Described {
  const stored = (key: string): string | undefined => pairs.find((pair) => pair.key === key)?.value;
  const columns: Described[] | undefined = JSON.parse(stored("pandas")?.replace(/\bNaN\b/g, "null") ?? "{}").columns;
  if (columns) return columns.find(({ field_name }) => field_name === name) ?? {};
  // Other writers of Arrow name the zone only in its binary schema.
  const zones = new Set(
    atob(stored("ARROW:schema") ?? "").match(
      /(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)\/[\w/-]+/g,
    ),
  );
  return zones.size === 1 ? { metadata: { timezone: [...zones][0] } } : {};
}

/** Turns periods into their first days, and times into those on their zone's clocks. */
export function timeConverter({ numpy_type = "", metadata }: Described): (value: unknown) => unknown {
  const [period, unit, end] = /^period\[\d*(\w+)(?:-(\w+))?\]/.exec(numpy_type) ?? [];
  const startOf = PERIODS[unit?.toLowerCase().replace(/^a$/, "y")];
  if (period && !startOf) throw new ReadError(`it holds pandas' ${period}. Convert them with to_timestamp().`);
  if (period) return (value) => (typeof value === "bigint" ? new Date(startOf(Number(value), end)) : value);
  const zone = metadata?.timezone;
  const offsetAt = zoneOffsets();
  return (value) => {
    const offset = zone && value instanceof Date ? offsetAt(value.getTime(), zone) : 0;
    if (!offset) return value;
    const written = `${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
    return new Date(Number(value) + offset).toISOString().slice(0, 19) + written;
  };
}

/** The categories of an ordered column of words, as its dictionary lists them. */
export function categoriesIn(dictionary: Uint8Array): ValueLabels {
  const reader = new ByteReader(dictionary, "Parquet");
  const labels: ValueLabels = new Map();
  while (reader.remaining > 0) {
    const text = new TextDecoder().decode(reader.take(reader.number("uint32"))).trim();
    if (text !== "") labels.set(text, text);
  }
  return labels;
}
