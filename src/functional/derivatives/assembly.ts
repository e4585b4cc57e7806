import type { Box } from "../../numerics/lattice.js";
import { boxesOf, flatShift } from "../../numerics/lattice.js";
import type { Diagonal, Stencil } from "../../numerics/stencil.js";
import { runsOf } from "../../numerics/stencil.js";
import { subtractMultiple } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import { stepFrom } from "../../problem/grid.js";

/** Nodes whose values go to one diagonal of a matrix, in the rows that lie `shift` from them. */
interface Route extends Box {
  shift: number;
  offset: number[];
  runs: Int32Array;
}

/** Turns derivatives by copies of the fields into stencils. At a wall, a copy is that of another node. */
export class Assembler {
  private readonly routes = new Map<string, Route[]>();
  private readonly runs = new Map<string, Int32Array>();

  constructor(private readonly grid: Grid) {}

  /** Adds each node's value, or one number for all, to the entry whose row and column are at these offsets from it. */
  add(stencil: Stencil, steps: number, values: Float64Array | number, row: number[], column: number[]): void {
    const { size } = this.grid;
    for (const { starts, length, shift, offset, runs } of this.routesOf(row, column)) {
      if (!stencil.some((each) => each.runs === runs))
        stencil.push({ offset, runs, size, values: new Float64Array(steps * size) });
      const out = (stencil.find((each) => each.runs === runs) as Diagonal).values;
      for (let base = 0; base < out.length; base += size) {
        for (let run = 0; run < starts.length; run++) {
          const start = base + starts[run];
          if (typeof values !== "number") subtractMultiple(out, start + shift, -1, values, start, length);
          else for (let p = start + shift, end = p + length; p < end; p++) out[p] += values;
        }
      }
    }
  }

  private routesOf(row: number[], column: number[]): Route[] {
    const { grid } = this;
    const { shape } = grid;
    const known = this.routes.get(`${row} ${column}`);
    if (known) return known;
    const cuts = shape.map((nodes, axis) =>
      [row[axis], column[axis]].flatMap((step) => (step === 0 ? [] : [step < 0 ? 1 : nodes - 1])),
    );
    const routes = boxesOf(shape, cuts).map((box) => {
      const [toRow, toColumn] = [row, column].map((steps) =>
        steps.map((step, axis) => stepFrom(grid, axis, box.corner[axis], step)),
      );
      const offset = toColumn.map((step, axis) => step - toRow[axis]);
      const runs = this.runs.get(`${offset}`) ?? runsOf(grid, offset);
      this.runs.set(`${offset}`, runs);
      return { ...box, shift: flatShift(shape, box.corner, toRow), offset, runs };
    });
    this.routes.set(`${row} ${column}`, routes);
    return routes;
  }
}
