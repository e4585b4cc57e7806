import { quote } from "../../common/errors.js";
import { isMissing } from "../cells/numbers.js";
import type { ReadContext } from "../context.js";
import type { Cell, Row } from "../formats/grid.js";
import { ReadError } from "../read-error.js";
import type { Layout } from "../roles/layout.js";
import type { Driver } from "../series.js";
import { type Column, cellAt, textAt } from "../table/table.js";
import { counted, detached, folded } from "../wording.js";
import { finiteReader } from "./cell-readers.js";
import type { Schedule } from "./schedule.js";

type Totals = Map<number, { sum: number; rows: number }>;

/** Collects the columns of drivers from every dated row, whether or not it holds a survey. */
export class DriverBook {
  /** For each driver: by group, where "" is a row that names none, and then by time. */
  private readonly totals: Map<string, Totals>[];
  private readonly columns: Column[];
  private readonly readNumber: (row: Row, column: Column) => number;

  constructor(
    private readonly layout: Layout,
    private readonly context: ReadContext,
  ) {
    this.totals = layout.drivers.map(() => new Map());
    this.columns = layout.drivers.map((column) => ({
      ...column,
      derive: (row) => withoutCurrency(cellAt(row, column)),
    }));
    this.readNumber = finiteReader(layout.table, this.columns, context);
  }

  add(row: Row, time: number): void {
    const { by } = this.layout;
    const group = by ? folded(textAt(row, by)) : "";
    for (const [index, column] of this.columns.entries()) {
      if (isMissing(cellAt(row, column))) continue;
      const totals = this.totals[index].get(group) ?? new Map();
      if (totals.size === 0) this.totals[index].set(detached(group), totals);
      addTo(totals, time, this.readNumber(row, column), 1);
    }
  }

  /** The means by period, of all rows or of a group's. A row that names no group serves them all. */
  pooled({ slotAt }: Schedule, group?: string): Driver[] {
    return this.layout.drivers.map(({ name }, index) => {
      const own = this.totals[index];
      const parts = group === undefined ? [...own.values()] : [own.get(folded(group)), own.get("")];
      const byStep: Totals = new Map();
      const dates = new Map<number, string>();
      for (const [time, { sum, rows }] of parts.flatMap((totals) => [...(totals ?? [])]).sort(([a], [b]) => a - b)) {
        const { date, step } = slotAt(time);
        if (step < 0) continue;
        addTo(byStep, step, sum, rows);
        dates.set(step, date);
      }
      const values = [...byStep].map(([step, { sum, rows }]) => ({
        date: String(dates.get(step)),
        step,
        value: sum / rows,
      }));
      return { name, values };
    });
  }

  report(drivers: Driver[], lastStep: number): void {
    for (const { name, values } of drivers) {
      const future = values.filter(({ step }) => step > lastStep).length;
      if (future === values.length) {
        throw new ReadError(
          `the driver ${quote(name)} (--driver) has no value in any period of the surveys.`,
          "driver",
        );
      }
      const after = future > 0 ? `, ${future} of them after the last survey` : "";
      this.context.notes.push(
        `The driver ${quote(name)} (--driver) has values in ${counted(values.length, "period")}${after}.`,
      );
    }
  }
}

function withoutCurrency(cell: Cell): Cell {
  return typeof cell === "string" ? cell.replace(/\s?\p{Sc}\s?/u, "") : cell;
}

function addTo(totals: Totals, key: number, sum: number, rows: number): void {
  const before = totals.get(key) ?? { sum: 0, rows: 0 };
  totals.set(key, { sum: before.sum + sum, rows: before.rows + rows });
}
