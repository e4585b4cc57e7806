import { InputError, naming, quote } from "../common/errors.js";
import { unravel, withAxisLength } from "../numerics/lattice.js";
import { largestMagnitude, product } from "../numerics/vectors.js";
import { compile, type Expression, readFormula } from "./formula.js";
import { type Grid, withEnds } from "./grid.js";
import type { FunctionSpec, NodeValues } from "./spec.js";

/** One argument of a function: what formulas may call it, and where it is sampled. */
export interface Coordinate {
  names: string[];
  positions: number[];
  /** Whether the last position is the first again. */
  periodic?: boolean;
}

/** x in one dimension; x1, x2, … in more. */
export function axisNames(letter: string, dimensions: number): string[][] {
  return Array.from({ length: dimensions }, (_, axis) => [
    ...(dimensions === 1 ? [letter] : []),
    `${letter}${axis + 1}`,
  ]);
}

/** The kernel's second point uses the letter y. */
export function spaceCoordinates({ axes, periodic }: Grid, letter: string = "x"): Coordinate[] {
  return axisNames(letter, axes.length).map((names, axis) => ({
    names,
    positions: axes[axis],
    periodic: periodic[axis],
  }));
}

export function spaceTimeCoordinates(grid: Grid): Coordinate[] {
  return [{ names: ["t"], positions: grid.times.map((t) => t + grid.timeOffset) }, ...spaceCoordinates(grid)];
}

export function kernelCoordinates(grid: Grid): Coordinate[] {
  return [...spaceCoordinates(grid), ...spaceCoordinates(grid, "y")];
}

export function namesOf(coordinates: Coordinate[]): string[] {
  return coordinates.flatMap(({ names }) => names);
}

function sizesOf(coordinates: Coordinate[]): number[] {
  return coordinates.map(({ positions }) => positions.length);
}

/** "x = 0.5", for an index among all combinations of the coordinates. */
export function describePoint(index: number, coordinates: Coordinate[]): string {
  const position = unravel(index, sizesOf(coordinates));
  return coordinates.map(({ names, positions }, i) => `${names[0]} = ${positions[position[i]]}`).join(", ");
}

/** At every combination of the coordinates. Further variables may have `fields` of values, which are laid out alike. */
export function evaluate(
  expression: Expression,
  coordinates: Coordinate[],
  fields: Record<string, Float64Array> = {},
): Float64Array {
  const names = [...coordinates.map((each) => each.names), ...Object.keys(fields).map((name) => [name])];
  const formula = compile(expression, Object.fromEntries(names.flatMap((all, i) => all.map((name) => [name, i]))));
  const [point, further] = [new Float64Array(names.length), Object.values(fields)];
  const out = new Float64Array(product(sizesOf(coordinates)));
  let filled = 0;
  const visit = (place: number): void => {
    if (place === coordinates.length) {
      for (let i = 0; i < further.length; i++) point[place + i] = further[i][filled];
      out[filled++] = formula(point);
      return;
    }
    for (const position of coordinates[place].positions) {
      point[place] = position;
      visit(place + 1);
    }
  };
  visit(0);
  return out;
}

/** The ends of a circle may differ by this share of the largest value, as rounded data and far tails do. */
const SEAM = 1e-5;

/** Values at every combination of the coordinates, less the last position of each periodic one, which must repeat. */
export function withoutEnds(values: Float64Array, coordinates: Coordinate[]): Float64Array {
  const shape = sizesOf(coordinates);
  return coordinates.reduceRight((current, { names, periodic }, axis) => {
    if (!periodic || shape[axis] === 1) return current;
    const open = withAxisLength(current, shape, axis, shape[axis] - 1);
    const closed = withAxisLength(open, shape.with(axis, shape[axis] - 1), axis, shape[axis]--);
    const allowed = SEAM * largestMagnitude(current) + 1e-12;
    const seam = closed.findIndex((value, i) => Math.abs(value - current[i]) > allowed);
    if (seam < 0) return open;
    throw new InputError(
      `${names[0]} is periodic, so its two ends are one place, but they have the values ${closed[seam]} and ${current[seam]}`,
    );
  }, values);
}

/** `text` is for messages. */
export function sampleExpression(text: string, expression: Expression, coordinates: Coordinate[]): Float64Array {
  const values = evaluate(expression, coordinates);
  if (Number.isFinite(largestMagnitude(values))) return withoutEnds(values, coordinates);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  const where = coordinates.length > 0 ? ` at ${describePoint(bad, coordinates)}` : "";
  throw new InputError(`${quote(text)} is ${values[bad]}${where}; "condition ? a : b" can define it there`);
}

function copyNodeValues(name: string, values: NodeValues, coordinates: Coordinate[], out: Float64Array): void {
  const layout = coordinates.map(({ names }) => `[${names[0]}]`).join("");
  let filled = 0;
  const visit = (entry: unknown, place: number, path: string): void => {
    const { names, positions } = coordinates[place];
    if (!Array.isArray(entry) || entry.length !== positions.length) {
      const found = Array.isArray(entry) ? `${entry.length}` : quote(entry);
      const wanted = `${positions.length} entries, one per node in ${names[0]} (the layout is ${layout})`;
      throw new InputError(`${path}: expected ${wanted}, but found ${found}`);
    }
    for (let i = 0; i < entry.length; i++) {
      if (place + 1 < coordinates.length) visit(entry[i], place + 1, `${path}[${i}]`);
      else if (Number.isFinite(entry[i])) out[filled++] = entry[i];
      else throw new InputError(`${path}[${i}]: expected a finite number, but found ${quote(entry[i])}`);
    }
  };
  visit(values, 0, name);
}

/** A function's values at every combination of the coordinates, the last varying fastest. `name` is for messages. */
export function sample(name: string, spec: FunctionSpec, coordinates: Coordinate[]): Float64Array {
  if (typeof spec === "string")
    return naming(name, () => sampleExpression(spec, readFormula(spec, namesOf(coordinates)), coordinates));
  const values = new Float64Array(product(sizesOf(coordinates)));
  if (typeof spec === "number") values.fill(spec);
  else copyNodeValues(name, spec, coordinates, values);
  return naming(name, () => withoutEnds(values, coordinates));
}

/** The inverse of sampling node values: a flat array as nested ones. */
export function nest(values: Float64Array, shape: readonly number[]): NodeValues {
  if (shape.length === 1) {
    // Array.from would box every number on the way.
    const row = new Array<number>(values.length);
    for (let i = 0; i < values.length; i++) row[i] = values[i];
    return row;
  }
  const size = values.length / shape[0];
  return Array.from({ length: shape[0] }, (_, i) => nest(values.subarray(i * size, (i + 1) * size), shape.slice(1)));
}

/** Fields at the grid's nodes, one after another, as users see them. */
export function nestOn(grid: Grid, fields: Float64Array): NodeValues[] {
  const shape = [fields.length / grid.size, ...grid.axes.map((positions) => positions.length)];
  return nest(withEnds(fields, grid), shape) as NodeValues[];
}
