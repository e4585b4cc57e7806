import { InputError, naming, quote } from "../common/errors.js";
import { product } from "../numerics/vectors.js";
import { compileFormula } from "./formula.js";
import type { Grid } from "./grid.js";
import type { FunctionSpec, NodeValues } from "./spec.js";

/** One argument of a function: what formulas may call it, and where it is sampled. */
export interface Coordinate {
  names: string[];
  positions: number[];
}

/** x in one dimension; x1, x2, … in more. The kernel's second point uses the letter y. */
export function spaceCoordinates({ axes }: Grid, letter: string = "x"): Coordinate[] {
  return axes.map((positions, axis) => ({
    names: axes.length === 1 ? [letter, `${letter}1`] : [`${letter}${axis + 1}`],
    positions,
  }));
}

export function spaceTimeCoordinates(grid: Grid): Coordinate[] {
  return [{ names: ["t"], positions: grid.times }, ...spaceCoordinates(grid)];
}

export function kernelCoordinates(grid: Grid): Coordinate[] {
  return [...spaceCoordinates(grid), ...spaceCoordinates(grid, "y")];
}

/** For each name, the place of its coordinate. */
export function placesOf(coordinates: Coordinate[]): Record<string, number> {
  return Object.fromEntries(coordinates.flatMap(({ names }, place) => names.map((name) => [name, place])));
}

function sampleFormula(text: string, coordinates: Coordinate[], out: Float64Array): void {
  const formula = compileFormula(text, placesOf(coordinates));
  const point = new Float64Array(coordinates.length);
  let filled = 0;
  const visit = (place: number): void => {
    for (const position of coordinates[place].positions) {
      point[place] = position;
      if (place + 1 < coordinates.length) {
        visit(place + 1);
        continue;
      }
      const value = formula(point);
      if (!Number.isFinite(value)) {
        const where = coordinates.map(({ names }, i) => `${names[0]} = ${point[i]}`).join(", ");
        throw new InputError(`${quote(text)} is ${value} at ${where}; "condition ? a : b" can define it there`);
      }
      out[filled++] = value;
    }
  };
  visit(0);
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

/**
 * A function's values at every combination of the coordinates, the last varying fastest. `name` is for messages, and
 * only formulas see the `constants`.
 */
export function sample(
  name: string,
  spec: FunctionSpec,
  coordinates: Coordinate[],
  constants: Coordinate[] = [],
): Float64Array {
  const out = new Float64Array(product(coordinates.map(({ positions }) => positions.length)));
  if (typeof spec === "number") return out.fill(spec);
  if (typeof spec !== "string") {
    copyNodeValues(name, spec, coordinates, out);
    return out;
  }
  naming(name, () => sampleFormula(spec, [...constants, ...coordinates], out));
  return out;
}

/** The inverse of sampling node values: a flat array as nested ones. */
export function nest(values: Float64Array, shape: readonly number[]): NodeValues {
  if (shape.length === 1) return Array.from(values);
  const size = values.length / shape[0];
  return Array.from({ length: shape[0] }, (_, i) => nest(values.subarray(i * size, (i + 1) * size), shape.slice(1)));
}
