import { broadcast, type Node, op } from "../../backend/graph/node.js";
import { slopes } from "../../backend/graph/tangent.js";
import { combinations } from "../../numerics/lattice.js";
import type { Stencil } from "../../numerics/stencil.js";
import type { Problem } from "../../problem/problem.js";
import type { Role } from "../fields.js";
import { fieldsOf, populationOf, roleOf, U } from "../fields.js";
import { LABELS } from "../tensors/surroundings.js";
import { Assembler } from "./assembly.js";
import type { Arguments, FunctionalGraph } from "./graph.js";

/** Matrices at each step, [the field of the rows][the field of the columns]. */
export type Stencils = Stencil[][];

/** The matrices of `count` steps, from the `first` on. Whoever reads slabs in turn must run no program between them. */
export interface Slab {
  first: number;
  count: number;
  stencils: Stencils;
}

/** A field at an offset from each node. */
interface Copy {
  field: number;
  offset: number[];
  node: Node;
}

/** A derivative, and where it belongs. */
interface Entry {
  row: Omit<Copy, "node">;
  column: Copy;
  node: Node;
}

/** The derivatives of an equation by a population's mean position along an axis. */
export interface MeanSlope {
  equation: number;
  population: number;
  axis: number;
  values: Float64Array;
}

/** The derivatives of the equations' local terms, which preconditioners and marches need as matrices. */
export class LocalDerivatives {
  private readonly copies: Copy[];
  private readonly assembler: Assembler;
  private readonly entries = new Map<string, Entry[]>();
  private readonly terms: Node[];
  private readonly shape: number[];

  constructor(
    private readonly graph: FunctionalGraph,
    private readonly problem: Problem,
  ) {
    const { grid } = problem;
    const offsets = combinations(grid.shape.map(() => [0, -1, 1]));
    const copies = fieldsOf(problem).flatMap((field) =>
      offsets.map((offset) => ({ field, offset, node: graph.marks.get(LABELS.copy(field, offset)) })),
    );
    this.copies = copies.filter((copy): copy is Copy => copy.node !== undefined);
    this.assembler = new Assembler(grid);
    this.terms = fieldsOf(problem).map((field) => graph.marks.get(LABELS.local(field)) as Node);
    this.shape = [grid.steps, ...grid.shape];
  }

  /** With `only`, just the derivatives of the equations of that role by their own fields. */
  jacobian(given: Arguments, only?: Role): Stencils {
    const [{ stencils }] = this.jacobianSlabs(given, this.problem.grid.steps, only);
    return stencils;
  }

  jacobianSlabs(given: Arguments, stepsAtOnce: number, only?: Role): Iterable<Slab> {
    return this.assemble(`jacobian ${only}`, given, stepsAtOnce, () =>
      this.copies.flatMap((column) =>
        slopes(this.terms, column.node)
          .map((node, field) => ({ row: { field, offset: column.offset.map(() => 0) }, column, node }))
          .filter(({ row: { field } }) => only === undefined || (roleOf(field) === only && field === column.field)),
      ),
    );
  }

  /** The Hessian of Σ multiplier · local term, for rows whose field is not before the columns'. */
  hessianSlabs(given: Arguments, stepsAtOnce: number): Iterable<Slab> {
    return this.assemble("local hessian", given, stepsAtOnce, () => {
      const weighted = this.terms.map((term, field) =>
        op("Multiply", [term, this.graph.multipliers.get(field) as Node]),
      );
      const total = weighted.reduce((sum, each) => op("Add", [sum, each]));
      const gradient = this.copies.map(({ node }) => slopes([total], node)[0]);
      return this.copies.flatMap((column, first) =>
        slopes(gradient.slice(first), column.node).flatMap((node, i) => {
          const row = this.copies[first + i];
          return [
            { row, column, node },
            ...(i > 0 && row.field === column.field ? [{ row: column, column: row, node }] : []),
          ];
        }),
      );
    });
  }

  meanSlopes(given: Arguments): MeanSlope[] {
    const { problem, graph } = this;
    const means = fieldsOf(problem).flatMap((equation) =>
      problem.grid.shape.flatMap((_, axis) => {
        const population = populationOf(equation);
        const mark = graph.marks.get(LABELS.mean(population, axis));
        return mark ? [{ equation, population, axis, mark }] : [];
      }),
    );
    if (means.length === 0) return [];
    const nodes = (): Node[] => means.map(({ equation, mark }) => slopes([this.terms[equation]], mark)[0]);
    return graph.run("mean slopes", nodes, given).map((values, i) => ({ ...means[i], values: values.slice() }));
  }

  /** The local terms of the value equations. */
  valueTerms(given: Arguments): Float64Array[] {
    const nodes = (): Node[] => this.terms.filter((_, field) => roleOf(field) === U);
    return this.graph.run("value terms", nodes, given).map((values) => values.slice());
  }

  private *assemble(name: string, given: Arguments, stepsAtOnce: number, derive: () => Entry[]): Generator<Slab> {
    const entries = this.entries.get(name) ?? derive().filter(({ node }) => node.uniform !== 0);
    this.entries.set(name, entries);
    const varying = entries.filter(({ node }) => node.uniform === undefined);
    const values = this.graph.run(name, () => varying.map(({ node }) => broadcast(node, this.shape)), given);
    const [fields, { size, steps }] = [fieldsOf(this.problem), this.problem.grid];
    for (let first = 0; first < steps; first += stepsAtOnce) {
      const count = Math.min(stepsAtOnce, steps - first);
      const stencils: Stencils = fields.map(() => fields.map(() => []));
      for (const entry of entries) {
        const { row, column, node } = entry;
        const own = node.uniform ?? values[varying.indexOf(entry)].subarray(first * size);
        this.assembler.add(stencils[row.field][column.field], count, own, row.offset, column.offset);
      }
      yield { first, count, stencils };
    }
  }
}
