import type { GeneralSolution, Status } from "../../solver/types.js";
import type { Factor, Measure, SweepRun, Values } from "./schema.js";

/** What one run gave. "error" means that it could not be solved at all, and has no measures. */
export interface RunResult extends Partial<Record<Measure, number>> {
  status: Status | "error";
  message: string;
  estimates?: GeneralSolution["estimates"];
}

export function failedRun(error: unknown): RunResult {
  return { status: "error", message: error instanceof Error ? error.message : String(error) };
}

/** A line of the sweep's table. */
export type SweepRow = { run: number } & Partial<Record<Factor, string | number | boolean>> & RunResult;

/** A factor's value in a cell: a grid reads as "21x11", time last. */
function cellValue(value: NonNullable<Values[Factor]>): string | number | boolean {
  return typeof value === "object" ? [value.space, value.time ?? []].flat().join("x") : value;
}

export function sweepRow({ number, values }: SweepRun, result: RunResult): SweepRow {
  const cells = Object.entries(values).map(([factor, value]) => [factor, cellValue(value)]);
  return { run: number, ...Object.fromEntries(cells), ...result };
}
