import { addScaled, dot, scale, split, sum } from "../../numerics/vectors.js";
import { type Direction, directionOf } from "../futures/future.js";
import type { Levels } from "../levels.js";
import type { ForecastErrors } from "./calibration.js";
import { MEDIUM_MEMORY } from "./memory.js";
import type { Parts, Splitter } from "./parts.js";

/** Sampling noise counts as this many errors. */
const PRIOR_ERRORS = 12;

/** Which levels' errors go together, as past errors show. They are kept relative to √share, as sampling noise grows. */
export class Directions {
  private readonly products: Float64Array;
  private shapeSquares = 0;

  constructor(private readonly levels: Levels) {
    this.products = new Float64Array(levels.size ** 2);
  }

  /** `usual` is the expected square of the error. A far larger one counts for no more than a few such. */
  add({ errors: [error], splitter, weight, tolerance }: ForecastErrors, usual: number): void {
    splitter.measure(error);
    const { squares } = splitter;
    const roots = this.rootsOf(splitter);
    const relative = error.map((value, level) => value / roots[level]);
    const [kept, factor] = [MEDIUM_MEMORY ** weight, weight / (usual + sum(squares) / tolerance ** 2)];
    const { products } = this;
    for (let i = 0, at = 0; i < relative.length; i++)
      for (let j = 0; j < relative.length; j++, at++)
        products[at] = kept * products[at] + factor * relative[i] * relative[j];
    this.shapeSquares = kept * this.shapeSquares + factor * squares[1];
  }

  /** Of errors about the splitter's shares: what goes with the means, and what is left. */
  around(splitter: Splitter): Parts<Direction> {
    const { levels } = this;
    const { size, positions } = levels;
    const { shares, personal } = splitter;
    const roots = this.rootsOf(splitter);
    const prior = PRIOR_ERRORS / (personal[0] + personal[1]);
    const rest = this.products.slice();
    const rows = split(rest, size);
    for (const [i, row] of rows.entries()) {
      for (let j = 0; j < size; j++) row[j] *= roots[i] * roots[j];
      row[i] += prior * shares[i];
    }
    // Errors sum to 0: what they add is taken back from each level in proportion to its share.
    const sums = Float64Array.from(rows, sum);
    const all = sum(sums);
    for (const [i, row] of rows.entries())
      addScaled(addScaled(row, all * shares[i] - sums[i], shares), -shares[i], sums);

    const ofMeans = new Float64Array(rest.length);
    const meanRows = split(ofMeans, size);
    for (const position of positions) {
      const links = Float64Array.from(rows, (row) => dot(row, position));
      const variance = dot(links, position);
      for (let i = 0; i < size; i++) {
        addScaled(meanRows[i], links[i] / variance, links);
        addScaled(rows[i], -links[i] / variance, links);
      }
    }
    const meanSquares = positions.reduce(
      (total, x) =>
        total +
        dot(
          x,
          Float64Array.from(meanRows, (row) => dot(row, x)),
        ),
      0,
    );
    const shapeRank = size - 1 - positions.length;
    const shapeSquares = this.shapeSquares + prior * personal[1];
    return [
      directionOf(levels, scale(ofMeans, 1 / meanSquares), positions.length),
      directionOf(levels, scale(rest, shapeRank > 0 && shapeSquares > 0 ? 1 / shapeSquares : 0), shapeRank),
    ];
  }

  /** A level of under a tenth of an even share is not taken to be still quieter. */
  private rootsOf({ shares }: Splitter): Float64Array {
    return shares.map((share) => Math.sqrt(share + 0.1 / shares.length));
  }
}
