import { HOUR } from "../calendar.js";
import type { Cell } from "../formats/grid.js";
import { TIME_ZONES } from "../words/vocabulary.js";

/** A written time, taken apart. */
export interface Stamp {
  day: string;
  /** Milliseconds since midnight; NaN for a time or a zone that does not exist. */
  clock: number;
  /** Milliseconds ahead of UTC, or the name of the zone whose rules give them. */
  offset: number | string;
}

export const LONGEST_DATE = 120;
const MINUTE = HOUR / 60;

/** Most times are like this, and need no further care. */
const ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?Z?)?$/;
const COMPACT = /^((?:19|20)\d\d)([01]\d)([0-3]\d)T?([0-2]\d)([0-5]\d)([0-5]\d)(Z|[-+]\d{4})?$/;
const CLOCK = new RegExp(
  [
    /(?:^|(?<=\d)[Tt]|[,·\s-]*\s(?:(?:at|um|à|a las|alle|às|om) )?)/,
    // With a dot or an h, only after a year: 11.03 could be a day.
    /(\d\d?)(?:(?::|(?<=\d\d,? \D{0,6}\d\d?)[.h](?![\d.]*\d{4}|.*[-–].*\.))(\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?|(?= ?[AaPp]\.?[Mm]\b))/,
    /\s*(?:([AaPp])\.? ?[Mm]\b\.?|Uhr)?/,
    /\s*(?:\(?([A-Z]{1,5}|z|utc|gmt)\b\)?(?![/a-z]))?/,
    /\s*(?:([-+−])(\d\d?):?(\d\d)?(?![\d/.]))?/,
    /(?:\s*\[?([A-Z][a-z]+\/[\w/-]+|US\/\w+)\]?| \([\w ]+\)| [A-Z]{3,4}$)?/,
  ]
    .map(({ source }) => source)
    .join(""),
);

export function stampOf(cell: Cell): Stamp {
  const text = String(cell);
  if (ISO.test(text)) {
    const [hours, minutes, seconds] = [
      twoDigits(text, 11),
      twoDigits(text, 14),
      text[16] === ":" ? twoDigits(text, 17) : 0,
    ];
    return { day: text.slice(0, 10), clock: clockOf(hours, minutes, seconds), offset: 0 };
  }
  if (COMPACT.test(text)) return stampOf(text.replace(COMPACT, "$1-$2-$3T$4:$5:$6$7"));
  const match = text.length > LONGEST_DATE ? null : CLOCK.exec(text);
  if (!match) return { day: text, clock: 0, offset: 0 };
  const [whole, hour, minute, second, half, name, sign, offsetHour, offsetMinute = 0, region] = match;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  const stated = sign && (sign === "+" ? 1 : -1) * (Number(offsetHour) + Number(offsetMinute) / 60);
  const zone = typeof stated === "number" ? stated : (region ?? TIME_ZONES[name?.toUpperCase() ?? "UTC"]);
  const after = text.slice(match.index + whole.length).replace(/^[,·\s-]+/, "");
  return {
    day: `${text.slice(0, match.index)} ${after}`.trim(),
    clock: zone === undefined ? Number.NaN : clockOf(hours, Number(minute ?? 0), Number(second ?? 0)),
    offset: typeof zone === "string" ? zone : (zone ?? 0) * HOUR,
  };
}

/** 0 past the end of the text. */
function twoDigits(text: string, at: number): number {
  const zero = "0".charCodeAt(0);
  return at < text.length ? 10 * (text.charCodeAt(at) - zero) + text.charCodeAt(at + 1) - zero : 0;
}

function clockOf(hours: number, minutes: number, seconds: number): number {
  const clock = hours * HOUR + minutes * MINUTE + seconds * 1000;
  return clock <= 24 * HOUR && minutes < 60 && seconds <= 60 ? clock : Number.NaN;
}

/** Gives how far a zone's clocks are ahead of UTC at a time; NaN for an unknown zone. */
export function zoneOffsets(): (time: number, zone: string) => number {
  const formats = new Map<string, Intl.DateTimeFormat>();
  const offsets = new Map<string, number>();
  function lookUp(time: number, timeZone: string): string {
    if (/^[-+]\d/.test(timeZone)) return timeZone;
    try {
      const format = formats.get(timeZone) ?? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
      formats.set(timeZone, format);
      return `${format.format(time).split("GMT")[1]}+00:00`;
    } catch {
      return "";
    }
  }
  return (time, zone) => {
    // Clocks change on the hour or the half hour.
    const key = `${Math.floor((2 * time) / HOUR)} ${zone}`;
    if (!offsets.has(key)) {
      const [, sign, hours, minutes] = /([-+])(\d\d):(\d\d)/.exec(lookUp(time, zone)) ?? [];
      offsets.set(key, Number(`${sign}1`) * (Number(hours) * HOUR + Number(minutes) * MINUTE));
    }
    return Number(offsets.get(key));
  };
}
