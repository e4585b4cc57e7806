import { dispose, keep, type Tensor } from "@tensorflow/tfjs";
import { type Program, Trace, type Workspace } from "../../backend/float64/trace.js";
import type { Stencil } from "../../numerics/stencil.js";
import { addConstant, largestMagnitude, split } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import { naturalUnits } from "../../problem/units.js";
import { FIELDS, type Field, M, type PerField, U } from "../formulation.js";
import { coefficientsOf } from "../tensors/coefficients.js";
import { localTerms } from "../tensors/equations.js";
import { gradientsOf } from "../tensors/gradients.js";
import { neighbourhood } from "../tensors/stencils.js";
import { addEntries, HERE, type Place } from "./assembly.js";

/** A matrix in quarters, [rows of u or L1, of m or L2][columns of u, of m]. An absent quarter is zero. */
export type Blocks = PerField<PerField<Stencil | undefined>>;

/** The derivative of one equation by one field at one place in the neighbourhood, and where the trace has it. */
interface Derivative {
  equation: Field;
  field: Field;
  place: Place;
  result: number;
}

/** The step of the differences that give second derivatives, relative to a field's values. */
const NUDGE = 3e-8;

function noBlocks(): Blocks {
  return [
    [undefined, undefined],
    [undefined, undefined],
  ];
}

/** out += weights · (after − before) / step. */
function addSlopes(
  out: Float64Array,
  weights: Float64Array,
  after: Float64Array,
  before: Float64Array,
  step: number,
): void {
  const perStep = 1 / step;
  for (let i = 0; i < out.length; i++) out[i] += weights[i] * (after[i] - before[i]) * perStep;
}

/**
 * The equations' local terms and their derivatives, on u and m at the time steps. The terms are pointwise in shifted
 * copies of the fields, so one backward pass gives a whole diagonal of the Jacobian for every copy.
 */
export class LocalEquations {
  private readonly grid: Grid;
  private readonly places: number;
  private readonly trace: Trace;
  private readonly sizes: PerField;
  /** From the fields to their values at each neighbour. */
  private readonly shift: Program;
  private readonly derivatives: Derivative[];
  private readonly programs = new Map<string, Program>();

  constructor(
    problem: Problem,
    thetas: Float64Array,
    private readonly workspace: Workspace = new Map(),
  ) {
    const places = 1 + 2 * problem.grid.shape.length;
    const shape = [thetas.length, ...problem.grid.shape];
    this.grid = problem.grid;
    this.places = places;
    const { value, density } = naturalUnits(problem);
    this.sizes = [value, density];
    const shifts = new Trace([shape, shape], (...fields) => fields.flatMap((field) => neighbourhood(field).around));
    this.shift = shifts.compile([...new Array(2 * places - 2).keys()]);
    const values: Tensor[] = [];
    this.trace = new Trace(new Array<number[]>(2 * places).fill(shape), (...copies) => {
      const coefficients = coefficientsOf(problem, thetas);
      const [u, m] = [0, places].map((start) => ({
        here: copies[start],
        around: copies.slice(start + 1, start + places),
      }));
      const gradients = FIELDS.flatMap((equation) =>
        gradientsOf(() => {
          values[equation] = keep(localTerms(u, m, coefficients)[equation]);
          return values[equation];
        }, copies),
      );
      return [...values, ...gradients];
    });
    dispose(values);
    this.derivatives = FIELDS.flatMap((equation) =>
      FIELDS.flatMap((field) =>
        Array.from({ length: places }, (_, place) => ({
          equation,
          field,
          place,
          result: 2 + (2 * equation + field) * places + place,
        })),
      ),
    ).filter(({ result }) => this.trace.has(result));
  }

  value(equation: Field, fields: Float64Array[]): Float64Array {
    return this.run([equation], this.neighbourhoods(fields))[0].slice();
  }

  /** With `only`, just the quarter of that equation and that field. */
  jacobian(fields: Float64Array[], only?: [equation: Field, field: Field]): Blocks {
    const wanted = this.derivatives.filter(
      ({ equation, field }) => !only || (equation === only[0] && field === only[1]),
    );
    const diagonals = this.run(
      wanted.map(({ result }) => result),
      this.neighbourhoods(fields),
    );
    const blocks = noBlocks();
    for (const [i, { equation, field, place }] of wanted.entries()) {
      blocks[equation][field] = addEntries(blocks[equation][field], diagonals[i], [HERE, place], this.grid);
    }
    return blocks;
  }

  /**
   * The Hessian of Σ multiplier · local term, on and below the diagonal. It comes from differences of the Jacobian, as
   * TensorFlow.js's second derivatives of exp and tanh are wrong. A field's neighbours are all nudged at once, which is
   * exact for terms that take them one at a time.
   */
  hessian(fields: Float64Array[], multipliers: Float64Array): Blocks {
    const { places, derivatives } = this;
    const copies = this.neighbourhoods(fields);
    const results = derivatives.map(({ result }) => result);
    const base = this.run(results, copies).map((diagonal) => diagonal.slice());
    const weights = split(multipliers, 2);
    const entries = new Float64Array(fields[U].length);
    const blocks = noBlocks();
    const put = (row: Field, column: Field, at: [Place, Place]): void => {
      if (row >= column) blocks[row][column] = addEntries(blocks[row][column], entries, at, this.grid);
    };
    for (const nudged of FIELDS) {
      const nudge = NUDGE * (this.sizes[nudged] + largestMagnitude(fields[nudged]));
      for (const atNode of [true, false]) {
        const moves = (copy: number): boolean =>
          Math.floor(copy / places) === nudged && (copy % places === HERE) === atNode;
        const diagonals = this.run(
          results,
          copies.map((copy, i) => (moves(i) ? addConstant(copy.slice(), nudge) : copy)),
        );
        for (const field of FIELDS) {
          for (let place = atNode ? HERE : 1; place < places; place++) {
            entries.fill(0);
            for (const [i, { equation, ...by }] of derivatives.entries()) {
              if (by.field === field && by.place === place)
                addSlopes(entries, weights[equation], diagonals[i], base[i], nudge);
            }
            put(field, nudged, [place, atNode ? HERE : place]);
            if (atNode && place !== HERE) put(nudged, field, [HERE, place]);
          }
        }
      }
    }
    return blocks;
  }

  private neighbourhoods(fields: Float64Array[]): Float64Array[] {
    return this.shift(...fields)
      .toSpliced(this.places - 1, 0, fields[M])
      .toSpliced(0, 0, fields[U]);
  }

  private run(results: number[], copies: Float64Array[]): Float64Array[] {
    const program = this.programs.get(`${results}`) ?? this.trace.compile(results, this.workspace);
    this.programs.set(`${results}`, program);
    return program(...copies);
  }
}
