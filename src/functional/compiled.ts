import type { Node } from "../backend/graph/node.js";
import { lazily } from "../common/lazily.js";
import { addScaled, multiplyBy, scale, split } from "../numerics/vectors.js";
import type { Block } from "./blocks.js";
import { blocksOf } from "./blocks.js";
import type { Arguments } from "./derivatives/graph.js";
import { FunctionalGraph } from "./derivatives/graph.js";
import type { Slab, Stencils } from "./derivatives/local.js";
import { LocalDerivatives } from "./derivatives/local.js";
import type { PointwiseRow } from "./derivatives/pointwise.js";
import { pointwiseRows } from "./derivatives/pointwise.js";
import type { Role } from "./fields.js";
import type { Objective, Terms } from "./objective.js";
import { constantLabel } from "./tensors/state.js";

/** A factor for the weights of each kind of block, and for the caller's term. One that is left out is 0. */
export type Emphasis = Partial<Record<Block["kind"] | "term", number>>;

export const WHOLE: Emphasis = { equation: 1, condition: 1, surveys: 1, penalty: 1, term: 1 };

/** A slab of matrices has about this many nodes, which keeps those of a large grid out of memory. */
const SLAB_NODES = 2 ** 14;

/** Whether two objectives agree in the numbers that a graph holds as constants. */
function sameData(...objectives: Objective[]): boolean {
  const [a, b] = objectives.map(({ conditions, thetas, problem }) => [
    ...thetas,
    ...conditions.map(({ values }) => values),
    ...problem.populations.map(({ coefficients }) => coefficients.uPrior.values),
  ]);
  return a.every((values, i) => values.every((value, j) => value === b[i][j]));
}

/** J on float64, with the derivatives that the solver takes from it. */
export class CompiledFunctional {
  readonly blocks: Block[];
  readonly graph: FunctionalGraph;
  readonly local: () => LocalDerivatives;
  /** The weight of each squared residual of the equations. */
  readonly residualWeights: () => Float64Array;
  private readonly weights: Float64Array[];

  /** An `earlier` functional of the same problem lends its graph, unless the unknowns have moved the data. */
  constructor(
    readonly objective: Objective,
    earlier?: CompiledFunctional,
  ) {
    const { problem } = objective;
    this.blocks = blocksOf(objective);
    this.weights = this.weightsWith(WHOLE);
    const lender = earlier && sameData(objective, earlier.objective) ? earlier : undefined;
    this.graph = lender?.graph ?? new FunctionalGraph(objective, this.blocks);
    this.local = lender?.local ?? lazily(() => new LocalDerivatives(this.graph, problem));
    this.residualWeights = lazily(() => {
      const { cells, size } = problem.grid;
      const out = new Float64Array(this.graph.fields.size);
      for (const { start, weights, measure = cells } of this.blocks) {
        for (let row = 0; start !== undefined && row < weights.length; row++)
          addScaled(out.subarray(start + row * size, start + (row + 1) * size), weights[row], measure);
      }
      return out;
    });
  }

  argumentsAt(fields: Float64Array, emphasis?: Emphasis): Arguments {
    return {
      fields,
      unknowns: this.objective.problem.unknowns.values,
      weights: emphasis ? this.weightsWith(emphasis) : this.weights,
    };
  }

  at(fields: Float64Array): Point {
    const { graph } = this;
    const values = graph.run("J", () => [...graph.equations, ...Object.values(graph.terms)], this.argumentsAt(fields));
    const terms = Object.keys(graph.terms).map((name, i) => [name, values[graph.multipliers.size + i][0]]);
    return new Point(this, fields, graph.joined(values), Object.fromEntries(terms));
  }

  /** The residuals that determine the fields of one role, or with none those of the targets. The others are left at 0. */
  residuals(fields: Float64Array, role?: Role, room?: Float64Array): Float64Array {
    const { graph } = this;
    const own = [...graph.multipliers.keys()].filter((index) => this.blocks[index].role === role);
    const values = graph.run(
      `residuals ${role}`,
      () => own.map((index) => graph.residuals[index]),
      this.argumentsAt(fields),
    );
    const out = room?.fill(0) ?? new Float64Array(fields.length);
    for (const [i, index] of own.entries()) out.set(values[i], this.blocks[index].start);
    return out;
  }

  gradient(fields: Float64Array, emphasis?: Emphasis): Float64Array {
    return this.graph.run("gradient", () => [this.graph.gradient], this.argumentsAt(fields, emphasis))[0].slice();
  }

  /** For a game at rest, each population's λ. */
  ergodicConstants(fields: Float64Array): number[] {
    const marks = this.objective.problem.populations.map(
      (_, index) => this.graph.marks.get(constantLabel(index)) as Node,
    );
    return this.graph.run("constants", () => marks, this.argumentsAt(fields)).map(([value]) => value);
  }

  private weightsWith(emphasis: Emphasis): Float64Array[] {
    const ofBlocks = this.blocks.map(({ kind, weights }) => scale(weights.slice(), emphasis[kind] ?? 0));
    return [...ofBlocks, Float64Array.of(emphasis.term ?? 0)];
  }
}

/** J at given fields. Its derivatives are computed when first asked for. R is the residuals, and W their weights. */
export class Point {
  readonly J: number;
  /** The sum of the terms' sizes, which is J unless the caller's term is negative. */
  readonly magnitude: number;
  /** Not to be changed. */
  readonly gradient: () => Float64Array;
  /** The derivatives of the equations' local terms by the fields at the steps. */
  readonly stencils: () => Stencils;
  readonly pointwiseRows: () => PointwiseRow[];

  constructor(
    readonly functional: CompiledFunctional,
    readonly fields: Float64Array,
    /** Of the equations. */
    readonly residuals: Float64Array,
    readonly terms: Terms<number>,
  ) {
    const { graph, blocks, objective } = functional;
    this.J = Object.values(terms).reduce((sum, term) => sum + term);
    this.magnitude = Object.values(terms).reduce((sum, term) => sum + Math.abs(term), 0);
    this.gradient = lazily(() => functional.gradient(fields));
    this.stencils = lazily(() => functional.local().jacobian(functional.argumentsAt(fields)));
    this.pointwiseRows = lazily(() => pointwiseRows(graph, blocks, objective.problem, functional.argumentsAt(fields)));
  }

  /** The `stencils` in slabs, or as one if they are small or must be `kept` anyway. */
  slabs(kept: boolean): Iterable<Slab> {
    const [{ functional }, count] = [this, this.functional.objective.problem.grid.steps];
    return kept || this.stepsAtOnce() >= count
      ? [{ first: 0, count, stencils: this.stencils() }]
      : functional.local().jacobianSlabs(functional.argumentsAt(this.fields), this.stepsAtOnce());
  }

  /** R′ · direction, for the equations. */
  change(direction: Float64Array, out?: Float64Array): Float64Array {
    const { graph } = this.functional;
    const given = { ...this.functional.argumentsAt(this.fields), direction };
    return graph.joined(
      graph.run("change", () => graph.changesOf(graph.equations, false), given),
      out,
    );
  }

  /** R′ᵀ W · multipliers, for the equations. */
  pullBack(multipliers: Float64Array): Float64Array {
    const { graph } = this.functional;
    const given = { ...this.functional.argumentsAt(this.fields, { equation: 0.5 }), multipliers };
    return graph.run("pull back", () => [graph.withResiduals(graph.gradient, true)], given)[0].slice();
  }

  /**
   * The product with half of J's Hessian, had the equations' residuals been the `multipliers` and all others 0. Without
   * them that is Gauss-Newton's R′ᵀ W R′, and the Hessian of the caller's term. A result holds until any program runs.
   */
  hessian(
    emphasis: Emphasis,
    multipliers?: Float64Array,
  ): (direction: Float64Array, unknownsDirection?: Float64Array) => Float64Array {
    const { graph } = this.functional;
    const halved = Object.fromEntries(Object.entries(emphasis).map(([kind, factor]) => [kind, factor / 2]));
    const given = { ...this.functional.argumentsAt(this.fields, halved), multipliers };
    return (direction, unknownsDirection) => {
      const [full, moving] = [multipliers !== undefined, unknownsDirection !== undefined];
      const product = (): Node[] => [graph.withResiduals(graph.changesOf([graph.gradient], moving)[0], full)];
      return graph.run(`hessian ${full} ${moving}`, product, { ...given, direction, unknownsDirection })[0];
    };
  }

  /** Σ weight · multiplier · (second derivative of that residual's local terms), as matrices. */
  secondOrder(multipliers: Float64Array): Iterable<Slab> {
    const { functional, fields } = this;
    const weighted = multiplyBy(multipliers.slice(), functional.residualWeights());
    return functional
      .local()
      .hessianSlabs({ ...functional.argumentsAt(fields), multipliers: weighted }, this.stepsAtOnce());
  }

  /** √W R over all blocks, in one array; or with directions, its change along them. */
  weightedResiduals(emphasis: Emphasis, direction?: Float64Array, unknownsDirection?: Float64Array): Float64Array {
    const { graph, blocks } = this.functional;
    const given = { ...this.functional.argumentsAt(this.fields, emphasis), direction, unknownsDirection };
    const nodes = (): Node[] => (direction ? graph.changesOf(graph.residuals, true) : graph.residuals);
    const parts = graph.run(`all residuals ${direction !== undefined}`, nodes, given);
    const out = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
    let filled = 0;
    for (const [index, part] of parts.entries()) {
      const [own, weights] = [out.subarray(filled, filled + part.length), given.weights[index]];
      own.set(part);
      filled += part.length;
      for (const [row, values] of split(own, weights.length).entries()) scale(values, Math.sqrt(weights[row]));
      const { measure } = blocks[index];
      if (measure) multiplyBy(own, measure.map(Math.sqrt));
    }
    return out;
  }

  private stepsAtOnce(): number {
    return Math.ceil(SLAB_NODES / this.functional.objective.problem.grid.size);
  }
}
