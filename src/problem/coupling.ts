import { InputError, naming, quote } from "../common/errors.js";
import { dot, largestMagnitude, sum } from "../numerics/vectors.js";
import { readExpression, type Scope } from "./coefficient.js";
import { derivative } from "./derivative.js";
import { type Expression, substitute, variablesOf } from "./formula.js";
import { type Grid, withEnds } from "./grid.js";
import { axisNames, describePoint, evaluate, namesOf, spaceCoordinates, withoutEnds } from "./sample.js";
import { halfWidth } from "./units.js";

// Formulas that read the crowd: the Hamiltonian, the crowding and a terminal cost.

/** The variables that reading leaves in them, beside t, x and p1, p2, p3. */
export const densityName = (population: number): string => `m:${population}`;
export const meanName = (axis: number): string => `mean:${axis}`;

/** Each axis's position at every node. */
export function positionsOf({ axes, shape, strides, cells }: Grid): Float64Array[] {
  return axes.map((positions, axis) =>
    cells.map((_, node) => positions[Math.floor(node / strides[axis]) % shape[axis]]),
  );
}

/** The formulas of one population, which are tried where a search starts: at every population's m0. */
export class Couplings {
  private readonly meanings: Record<string, string>;

  constructor(
    private readonly scope: Scope,
    private readonly crowds: { name?: string; m0: Float64Array }[],
    private readonly own: number,
  ) {
    const { grid } = scope;
    const named = crowds.flatMap(({ name }, index) => (name === undefined ? [] : [[name, densityName(index)]]));
    const means = axisNames("mean", grid.shape.length).flatMap((names, axis) =>
      names.map((name) => [name, meanName(axis)]),
    );
    this.meanings = { m: densityName(own), ...Object.fromEntries([...named, ...means]) };
  }

  /** A formula in x, the crowd and the `further` variables. */
  parse(text: string, further: string[]): Expression {
    const variables = [...further, ...namesOf(spaceCoordinates(this.scope.grid)), ...Object.keys(this.meanings)];
    return substitute(readExpression(text, variables, this.scope), { ...this.meanings, p: "p1" });
  }

  /** The same, once it is found to be finite, and periodic where the walls are. */
  read(key: string, text: string, further: string[]): Expression {
    const { grid } = this.scope;
    return naming(key, () => {
      const formula = this.parse(text, further);
      if (grid.periodic.some((periodic, axis) => periodic && variablesOf(formula).has(meanName(axis))))
        throw new InputError(`${quote(text)} uses the mean position along a periodic axis, which has none`);
      const values = this.withEnds(formula, halfWidth(grid) / 10);
      const bad = values.findIndex((value) => !Number.isFinite(value));
      if (bad < 0) {
        // This refuses a formula that differs at the two ends of a circle.
        withoutEnds(values, spaceCoordinates(grid));
        return formula;
      }
      const where = `${describePoint(bad, spaceCoordinates(grid))}, where m0 is ${withEnds(this.crowds[this.own].m0, grid)[bad]}`;
      const remedy = "keep m0 above zero, or shift the formula, as in ln(m + 1e-3)";
      throw new InputError(`${quote(text)} is ${values[bad]} at ${where}; ${remedy}`);
    });
  }

  /** A formula's values at the nodes. */
  atStart(formula: Expression): Float64Array {
    return withoutEnds(this.withEnds(formula, 0), spaceCoordinates(this.scope.grid));
  }

  /** What stands for r under any Hamiltonian: speed over slope, at the slope that crosses the box within the horizon. */
  curvature(hamiltonian: Expression): number {
    const { grid } = this.scope;
    const velocities = grid.shape.map((_, axis) => derivative(hamiltonian, `p${axis + 1}`));
    const wanted = halfWidth(grid) / grid.horizon;
    let sign = 1;
    const ratioAt = (slope: number): number => {
      const changes = velocities.map((velocity) => {
        const [ahead, behind] = [slope, -slope].map((each) => this.withEnds(velocity, each));
        const speeds = ahead.map((value, node) => (value - behind[node]) / 2 || 0);
        sign = Math.sign(sum(speeds)) || sign;
        return largestMagnitude(speeds);
      });
      return Math.max(...changes) / slope;
    };
    // Bisection on the logarithm of the slope. A speed that is bounded, and never that high, leaves the slope at 1.
    let [low, high] = [-12, 12];
    if (!(ratioAt(10 ** high) * 10 ** high >= wanted)) return ratioAt(1) * sign;
    while (high - low > 0.2) {
      const middle = (low + high) / 2;
      if (ratioAt(10 ** middle) * 10 ** middle < wanted) low = middle;
      else high = middle;
    }
    return ratioAt(10 ** high) * sign;
  }

  private withEnds(formula: Expression, slope: number): Float64Array {
    const { grid, unknowns } = this.scope;
    const people = this.crowds[this.own].m0.map((density, node) => density * grid.cells[node]);
    const mass = dot(grid.cells, this.crowds[this.own].m0);
    const numbers = positionsOf(grid).flatMap((positions, axis) => [
      [meanName(axis), dot(people, positions) / mass],
      [`p${axis + 1}`, slope],
    ]);
    const bound = substitute(unknowns.bind(formula), {
      t: grid.timeOffset + grid.timeStep,
      ...Object.fromEntries(numbers),
    });
    const densities = this.crowds.map(({ m0 }, index) => [densityName(index), withEnds(m0, grid)]);
    return evaluate(bound, spaceCoordinates(grid), Object.fromEntries(densities));
  }
}

export function readsCrowd(formula: Expression): boolean {
  return [...variablesOf(formula)].some((name) => name.includes(":"));
}
