import { InputError, naming, quote } from "../common/errors.js";
import { compileFormula, type Expression, readFormula } from "./formula.js";
import { type Grid, unravel } from "./grid.js";
import { type Coordinate, placesOf, spaceTimeCoordinates } from "./sample.js";

/** The formula for g(m, x, t), which must be finite where a descent starts: at m0. */
export function readCrowding(text: string, m0: Float64Array, grid: Grid, constants: Coordinate[]): Expression {
  const places = placesOf([...spaceTimeCoordinates(grid), { names: ["m"], positions: [] }, ...constants]);
  return naming("crowding", () => {
    const formula = compileFormula(text, places);
    for (const [node, m] of m0.entries()) {
      const position = unravel(node, grid.shape).map((i, axis) => grid.axes[axis][i]);
      const value = formula([grid.timeStep, ...position, m, ...constants.map(({ positions }) => positions[0])]);
      if (Number.isFinite(value)) continue;
      const remedy = "keep m0 above zero, or shift the formula, as in ln(m + 1e-3)";
      throw new InputError(`${quote(text)} is ${value} at x = ${position}, where m0 is ${m}; ${remedy}`);
    }
    return readFormula(text, Object.keys(places));
  });
}
