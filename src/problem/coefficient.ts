import { InputError, naming, quote } from "../common/errors.js";
import { withAxisLength } from "../numerics/lattice.js";
import { compress } from "../numerics/low-rank.js";
import type { Matrix } from "../numerics/matrix.js";
import { multiplyBy, scale } from "../numerics/vectors.js";
import { type Expression, variablesOf } from "./formula.js";
import { type Grid, isAtRest } from "./grid.js";
import { type Coordinate, kernelCoordinates, namesOf, sample, sampleExpression } from "./sample.js";
import type { FunctionSpec } from "./spec.js";
import { type Unknowns, usesUnknowns } from "./unknowns.js";

/** A function at the nodes. Its shape has a 1 for each coordinate on which it does not depend. */
export interface Coefficient {
  values: Float64Array;
  shape: number[];
  /** If it depends on the unknowns. */
  formula?: Expression;
}

/** What formulas are read against. */
export interface Scope {
  grid: Grid;
  unknowns: Unknowns;
}

function lengthOf({ positions, periodic }: Coordinate): number {
  return positions.length - (periodic && positions.length > 1 ? 1 : 0);
}

export function readExpression(text: string, variables: string[], { grid, unknowns }: Scope): Expression {
  const formula = unknowns.read(text, variables);
  if (isAtRest(grid) && variablesOf(formula).has("t"))
    throw new InputError(`${quote(text)} uses t, but the game is at rest`);
  return formula;
}

export function readCoefficient(
  name: string,
  spec: FunctionSpec,
  coordinates: Coordinate[],
  scope: Scope,
): Coefficient {
  if (typeof spec === "number") return { values: Float64Array.of(spec), shape: coordinates.map(() => 1) };
  if (typeof spec !== "string") {
    // At rest, node values have no index for time.
    const given = coordinates.filter(
      ({ positions }) => positions.length > 1 || (Array.isArray(spec[0]) && spec.length === 1),
    );
    return { values: sample(name, spec, given), shape: coordinates.map(lengthOf) };
  }
  return naming(name, () => {
    const formula = readExpression(spec, namesOf(coordinates), scope);
    const variables = variablesOf(formula);
    const used = coordinates.map((each) =>
      each.names.some((one) => variables.has(one)) ? each : { ...each, positions: each.positions.slice(0, 1) },
    );
    const values = sampleExpression(spec, scope.unknowns.bind(formula), used);
    return { values, shape: used.map(lengthOf), formula: usesUnknowns(formula) ? formula : undefined };
  });
}

/** A coefficient's values at every node of a shape. */
export function expand({ values, shape }: Coefficient, whole: number[]): Float64Array {
  const expanded = whole.reduceRight(
    (current, length, axis) =>
      length === shape[axis] ? current : withAxisLength(current, whole.with(axis, 1), axis, length),
    values,
  );
  return expanded === values ? values.slice() : expanded;
}

/** The integral of K(x,y) against the density of the population `of`. */
export interface Kernel {
  of: number;
  /** Matrices that, applied in order, take m to ∫ K(x,y) m(y) dy. */
  factors: Matrix[];
  /** If it depends on the unknowns. */
  formula?: Expression;
}

export function readKernel(name: string, spec: FunctionSpec, of: number, scope: Scope): Kernel {
  const { size, cells, shape } = scope.grid;
  if (typeof spec === "number") {
    const total = { rows: 1, columns: size, values: scale(cells.slice(), spec) };
    return { of, factors: [total, { rows: size, columns: 1, values: new Float64Array(size).fill(1) }] };
  }
  const kernel = readCoefficient(name, spec, kernelCoordinates(scope.grid), scope);
  const values = multiplyBy(expand(kernel, [...shape, ...shape]), cells);
  return { of, factors: compress({ rows: size, columns: size, values }), formula: kernel.formula };
}
