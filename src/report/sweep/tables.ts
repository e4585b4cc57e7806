import type { SweepRow } from "../../experiments/sweep/result.js";
import { type Factor, MEASURES, type Measure, type Sweep } from "../../experiments/sweep/schema.js";
import { toCsv } from "../csv.js";
import { textTable } from "../text.js";

const MOST_PRINTED_ROWS = 60;
const PRINTED: Measure[] = ["iterations", "seconds", "J", "errorU", "errorM"];

/** The factors that take more than one value, in the file's order. */
export function varyingFactors({ vary }: Sweep): Factor[] {
  return (Object.keys(vary) as Factor[]).filter((factor) => (vary[factor]?.length ?? 0) > 1);
}

export function hasMeasure(rows: SweepRow[], measure: Measure): boolean {
  return rows.some((row) => row[measure] !== undefined);
}

/** One row per run, and the same columns in every shard. */
export function sweepCsv({ vary }: Sweep, rows: SweepRow[]): string {
  // A function's node values are in the JSON alone.
  const numbers = Object.entries(rows.find((row) => row.estimates)?.estimates ?? {}).filter(
    ([, { value }]) => !Array.isArray(value),
  );
  const estimates = numbers.flatMap(([name]) =>
    (["value", "standardError"] as const).map((part) => [name, part] as const),
  );
  // The two measures of equilibria follow the message, so that no column of an earlier release has moved.
  const columns = [
    "run",
    ...(Object.keys(vary) as Factor[]),
    "status",
    ...MEASURES.slice(0, -2),
    "message",
    ...MEASURES.slice(-2),
  ] as const;
  return toCsv(
    [...columns, ...estimates.map((path) => path.join("."))],
    rows.map((row) => [
      ...columns.map((column) => row[column]),
      ...estimates.map(([name, part]) => row.estimates?.[name][part] as number | undefined),
    ]),
  );
}

export function sweepSummary(sweep: Sweep, rows: SweepRow[]): string {
  const factors = varyingFactors(sweep);
  const measures = PRINTED.filter((measure) => hasMeasure(rows, measure));
  const lines = rows
    .slice(0, MOST_PRINTED_ROWS)
    .map((row) => [
      row.run,
      ...factors.map((factor) => String(row[factor])),
      row.status,
      ...measures.map((measure) => row[measure]),
    ]);
  const table = textTable(["run", ...factors, "status", ...measures], lines);
  const hidden = rows.length - lines.length;
  return hidden > 0 ? `${table}\n… and ${hidden} more runs: see --out or --json.` : table;
}
