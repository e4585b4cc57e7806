import type { ReadContext } from "../context.js";
import type { Table } from "../table/table.js";
import { counted, perCent } from "../wording.js";

/** Why a row is not read. */
export interface Omission {
  /** As it follows "Left out 3 rows". */
  reason: string;
  /** `meant` rows are no data, or not wanted. `lost` ones are data that could not be used, and `faulty` ones are wrong. */
  kind: "meant" | "declined" | "lost" | "faulty";
}

export const REMARKS: Omission = { reason: "of headings, totals or remarks", kind: "meant" };
export const EXCLUDED: Omission = { reason: "that the filter (--where) excludes", kind: "meant" };
export const OUTSIDE: Omission = { reason: "before the first day (--from) or after the last (--until)", kind: "meant" };

/** With more of the rows lost than this, those that are left may not speak for them. */
export const LARGE_PART = 1 / 3;

/** Counts the rows that are left out, by reason. */
export class LeftOut {
  private readonly tallies = new Map<string, Omission & { rows: number; firstLine: number }>();

  constructor(private readonly table: Table) {}

  add(line: number, omission: Omission): void {
    const tally = this.tallies.get(omission.reason) ?? { ...omission, rows: 0, firstLine: line };
    this.tallies.set(omission.reason, tally);
    tally.rows++;
  }

  sentences(...kinds: Omission["kind"][]): string[] {
    return [...this.tallies.values()]
      .filter(({ kind }) => kinds.includes(kind))
      .map(({ reason, rows, firstLine }) => {
        const place = `${rows > 1 ? "the first at " : ""}${this.table.placeOf(firstLine)}`;
        return `Left out ${counted(rows, "row")} ${reason} (${place}).`;
      });
  }

  report(kept: number, { settings, notes, warnings }: ReadContext): void {
    notes.push(...this.sentences("meant", "lost", ...(settings.nonAnswers === "keep" ? [] : ["declined" as const])));
    warnings.push(...this.sentences("faulty"));
    const losses = [...this.tallies.values()].filter(({ kind }) => kind === "lost").sort((a, b) => b.rows - a.rows);
    const lost = losses.reduce((total, { rows }) => total + rows, 0);
    if (lost <= LARGE_PART * (lost + kept)) return;
    warnings.push(
      `${perCent(lost / (lost + kept))} of the rows were left out, mostly those ${losses[0].reason}. ` +
        "Check that the rest speak for them.",
    );
  }
}
