import type { Reading } from "../../data/read-series.js";

type ReadingRecord = Pick<Reading, "notes" | "warnings" | "settings">;

/** A result as it is printed and saved: with how its file was read, so that the run can be repeated. */
export function withReading<Result>(
  result: Result,
  { notes, warnings, settings }: Reading,
): Result & { reading: ReadingRecord } {
  return { ...result, reading: { notes, warnings, settings } };
}
