import type { Slab } from "../../functional/derivatives/local.js";
import type { Fit } from "../../functional/derivatives/pointwise.js";
import { populationOf, roleOf, U } from "../../functional/fields.js";
import { held } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import type { StepEnd } from "../../functional/time-scheme.js";
import { sharesOf, stepEnds } from "../../functional/time-scheme.js";
import { BandedBatch } from "../../numerics/banded-batch.js";
import type { ModeBasis } from "../../numerics/mode-basis.js";
import type { Stencil } from "../../numerics/stencil.js";
import { diagonalAt, matrixAt } from "../../numerics/stencil.js";
import { addConstant, addProducts, addScaled, dot, multiplyBy, scale, split, sum } from "../../numerics/vectors.js";
import type { Hessian } from "./hessian.js";
import type { PenaltyGram } from "./penalty-grams.js";

/** The mean square of the difference between a stencil's entries on either side, as a drift's sign varies. */
function squaredDrift(stencil: Stencil, axis: number): number {
  const [before, after] = [diagonalAt(stencil, axis, -1), diagonalAt(stencil, axis, 1)];
  if (!before || !after) return 0;
  let total = 0;
  // A node on a wall has only one neighbour, and no drift.
  for (let p = 0; p < before.length; p++) if (before[p] !== 0 && after[p] !== 0) total += (after[p] - before[p]) ** 2;
  return total / before.length;
}

/** How a step's linearised residual depends on one of the unknowns, in each mode. */
interface Factor {
  unknown: number;
  values: Float64Array;
}

/**
 * On a rough mode the second derivatives dominate, so it is taken alone, with coefficients averaged over space. Its
 * unknowns are ordered [time][field]. The methods change amplitudes in place, and set those of the smooth modes to 0.
 */
export class RoughModes {
  private readonly matrices: BandedBatch;
  private readonly fields: number;
  /** Along each axis, each mode's change of phase from node to node. */
  private readonly phases: Float64Array[];
  private readonly symbols = new Map<string, Float64Array>();
  /** For each step and population, L2's factors on that population's fields. The last is on the later m. */
  private densityFactors: Factor[][] = [];

  constructor(
    private readonly objective: Objective,
    private readonly grams: PenaltyGram[],
    private readonly smoothModes: number[],
    { axes }: ModeBasis,
  ) {
    const { grid, populations } = objective.problem;
    const fields = 2 * populations.length;
    const bandwidth = Math.max(2 * fields - 1, ...grams.map(({ term }) => fields * term.orders[0]));
    this.fields = fields;
    this.matrices = new BandedBatch(fields * grid.times.length, bandwidth, grid.size);
    this.phases = grid.shape.map((nodes, axis) =>
      grid.cells.map((_, mode) => axes[axis].phaseOf(Math.floor(mode / grid.strides[axis]) % nodes)),
    );
  }

  /** False if a mode's matrix is not positive definite. */
  factor({ damping = 0, penaltyOnly }: Hessian, fits: Fit[], jacobian: () => Iterable<Slab>, shift: number): boolean {
    const { fields } = this;
    const { values, entries } = this.matrices;
    values.fill(0);
    for (const fit of fits) {
      const weight = sum(fit.weights) / this.objective.problem.grid.volume;
      for (const [row, rowShare] of sharesOf(fit)) {
        for (const [column, columnShare] of sharesOf(fit).filter(([timeIndex]) => timeIndex <= row))
          addConstant(
            entries[fields * row + fit.field][fields * (row - column) + fit.field - fit.column],
            rowShare * columnShare * weight,
          );
      }
    }
    for (const { field, timeIndex } of held(this.objective)) entries[fields * timeIndex + field][0].fill(Infinity);
    for (const gram of this.grams) this.addPenalty(gram, 1 + damping);
    if (!penaltyOnly) {
      this.densityFactors = [];
      for (const slab of jacobian()) this.addResiduals(slab);
    }
    for (const [diagonal] of entries) for (const mode of this.smoothModes) diagonal[mode] = Infinity;
    return this.matrices.factor(shift);
  }

  logDeterminant(): number {
    return this.matrices.logDeterminant();
  }

  /** The transpose of `unwhiten`. */
  whiten(amplitudes: Float64Array, residuals: boolean): void {
    const x = this.unknowns(amplitudes);
    for (const factors of residuals ? this.densityFactors : []) {
      const last = factors[factors.length - 1];
      for (const { unknown, values } of factors.slice(0, -1)) addProducts(x[unknown], values, x[last.unknown]);
      multiplyBy(x[last.unknown], last.values);
    }
    this.matrices.solveLower(x);
  }

  /** Applies L⁻ᵀ. With `residuals`, each step's later m is then replaced by its linearised L2. */
  unwhiten(amplitudes: Float64Array, residuals: boolean): void {
    const x = this.unknowns(amplitudes);
    this.matrices.solveUpper(x);
    for (const factors of residuals ? this.densityFactors.toReversed() : []) {
      const last = factors[factors.length - 1];
      multiplyBy(x[last.unknown], last.values);
      for (const { unknown, values } of factors.slice(0, -1)) addProducts(x[last.unknown], values, x[unknown]);
    }
  }

  /** Views of amplitudes [field][time][mode] in the order of the unknowns. */
  private unknowns(amplitudes: Float64Array): Float64Array[] {
    const [{ fields }, times] = [this, this.objective.problem.grid.times.length];
    const rows = split(amplitudes, fields * times);
    return rows.map((_, i) => rows[(i % fields) * times + Math.floor(i / fields)]);
  }

  private addPenalty({ term, inTime, ofEachMode }: PenaltyGram, factor: number): void {
    const [{ fields }, { entries }, [order]] = [this, this.matrices, term.orders];
    for (let i = 0; i < entries.length; i++) {
      const timeIndex = Math.floor(i / fields);
      for (let lag = 0; lag <= Math.min(order, timeIndex); lag++)
        addScaled(
          entries[i][fields * lag],
          factor * term.weights[i % fields] * inTime[timeIndex * (order + 1) + lag],
          ofEachMode,
        );
    }
  }

  /** Π wave(offset · phase) over the axes, for each mode. */
  private symbolOf(offset: number[], wave: "cos" | "sin"): Float64Array {
    const key = `${wave} ${offset}`;
    const factors = (): Float64Array[] =>
      offset.flatMap((step, axis) => (step === 0 ? [] : [this.phases[axis].map((phase) => Math[wave](step * phase))]));
    const symbol =
      this.symbols.get(key) ??
      factors().reduce(
        multiplyBy,
        this.phases[0].map(() => 1),
      );
    this.symbols.set(key, symbol);
    return symbol;
  }

  /** With averaged coefficients, each block of the Jacobian multiplies a mode by a number. */
  private addResiduals({ first, count, stencils }: Slab): void {
    const {
      thetas,
      stepWeights,
      problem: { grid },
    } = this.objective;
    const symbol = new Float64Array(grid.size);
    for (let step = first; step < first + count; step++) {
      const ends = stepEnds(grid, thetas, step);
      for (const [equation, blocks] of stencils.entries()) {
        const factors = blocks.flatMap((stencil, field) => {
          if (stencil.length === 0 && field !== equation) return [];
          symbol.fill(0);
          for (const { offset, values } of matrixAt(stencil, step - first))
            addScaled(symbol, dot(grid.cells, values) / grid.volume, this.symbolOf(offset, "cos"));
          return ends.map(({ timeIndex, shares, rates }) => ({
            unknown: this.fields * timeIndex + field,
            values: addConstant(
              scale(symbol.slice(), shares[roleOf(field)]),
              field === equation ? rates[roleOf(field)] : 0,
            ),
          }));
        });
        factors.sort((a, b) => a.unknown - b.unknown);
        this.addSquare(factors, stepWeights[equation][step]);
        if (roleOf(equation) === U)
          this.addDrift(matrixAt(blocks[equation], step - first), equation, ends, stepWeights[equation][step]);
        else
          this.densityFactors.push(
            factors.filter(({ unknown }) => populationOf(unknown % this.fields) === populationOf(equation)),
          );
      }
    }
  }

  /** The drift in L1 only leads to other modes, so its square is added apart. */
  private addDrift(stencil: Stencil, field: number, ends: StepEnd[], weight: number): void {
    const { shape } = this.objective.problem.grid;
    for (const axis of shape.keys()) {
      const values = this.symbolOf(
        shape.map((_, each) => Number(each === axis)),
        "sin",
      );
      const square = weight * squaredDrift(stencil, axis);
      for (const [i, a] of ends.entries()) {
        const row = this.matrices.entries[this.fields * a.timeIndex + field];
        for (const b of ends.slice(0, i + 1))
          addProducts(
            row[this.fields * (a.timeIndex - b.timeIndex)],
            values,
            values,
            square * a.shares[U] * b.shares[U],
          );
      }
    }
  }

  private addSquare(factors: Factor[], weight: number): void {
    for (const [i, a] of factors.entries()) {
      const row = this.matrices.entries[a.unknown];
      for (const b of factors.slice(0, i + 1)) addProducts(row[a.unknown - b.unknown], a.values, b.values, weight);
    }
  }
}
