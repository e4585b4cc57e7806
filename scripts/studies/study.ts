import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import type { Files } from "../../src/cli/command.js";
import type { SweepRow } from "../../src/experiments/sweep/result.js";
import type { Sweep } from "../../src/experiments/sweep/schema.js";
import type { Cell } from "../../src/report/csv.js";
import { markdownTable } from "../../src/report/text.js";

/** Measures something, and returns its tables and charts. */
export type Study = (cli: Cli) => Promise<Files>;

/** The built command line, which has the threads and the timings that users get. */
export class Cli {
  constructor(private readonly main: string) {}

  json<Result>(args: string[], input: object): Result {
    const { status, stdout, stderr } = spawnSync(process.execPath, [this.main, ...args, "--json"], {
      input: JSON.stringify(input),
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    });
    // A run that does not converge, or a gradient that disagrees, is a finding.
    if (status !== 0 && status !== 1) throw new Error(stderr);
    return JSON.parse(stdout);
  }

  sweep(vary: Sweep["vary"]): SweepRow[] {
    const { runs } = this.json<{ runs: SweepRow[] }>(["sweep", "-"], { vary });
    const broken = runs.find((run) => run.status === "error");
    if (broken) throw new Error(broken.message);
    return runs;
  }
}

export const HARDWARE = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`;

export function seeds(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i + 1);
}

export function median(values: (number | undefined)[]): number {
  // A run with no finite value failed, which ranks it last.
  const sorted = values.map((value) => value ?? Number.POSITIVE_INFINITY).sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** The least value that this share of the values do not exceed. */
export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

/** Rows that agree in all these keys, in order of first appearance. */
export function groups<Row>(rows: Row[], ...keys: (keyof Row)[]): Row[][] {
  const found = new Map<string, Row[]>();
  for (const row of rows) {
    const label = JSON.stringify(keys.map((key) => row[key]));
    found.set(label, [...(found.get(label) ?? []), row]);
  }
  return [...found.values()];
}

export function convergedCount(rows: { status: string }[]): string {
  return `${rows.filter((row) => row.status === "converged").length}/${rows.length}`;
}

export function table(records: Record<string, Cell>[]): string {
  const header = [...new Set(records.flatMap(Object.keys))];
  return markdownTable(
    header,
    records.map((record) => header.map((key) => record[key])),
  );
}

export function page(...paragraphs: string[]): string {
  return `${[...paragraphs, "Written by `npm run studies`. The conclusions are in the [README](README.md)."].join("\n\n")}\n`;
}
