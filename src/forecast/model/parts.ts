import { addScaled, dot, innerProduct, subtractMultiple, weightedDot } from "../../numerics/vectors.js";
import { cumulate, floored, type Levels, tiltsOf } from "../levels.js";

/** A change of the shares has two parts, which seldom have the same memory: that of the mean, and the rest of the shape. */
export type Parts<Value = number> = [mean: Value, shape: Value];
export const PARTS = [0, 1] as const;

export function eachPart<Value>(make: (part: 0 | 1) => Value): Parts<Value> {
  return [make(0), make(1)];
}

/** Splits changes of some shares into their parts. */
export class Splitter {
  readonly shares: Float64Array;
  /** The squared size of each part in the answer of one person. */
  readonly personal: Parts;
  /** The squared size of each part of the change last measured. The shape's is its ranked probability score. */
  readonly squares = new Float64Array(2);
  private readonly tilts: Float64Array[];
  private readonly scratch: Float64Array;
  private readonly cell: number;

  constructor(
    private readonly levels: Levels,
    shares: Float64Array,
  ) {
    this.shares = floored(levels, shares);
    this.tilts = tiltsOf(levels, this.shares);
    this.scratch = new Float64Array(levels.size);
    this.cell = levels.spacings.reduce((product, spacing) => product * spacing) / levels.shape.length;
    const variances = levels.positions.map((x) => weightedDot(this.shares, x, x) - dot(this.shares, x) ** 2);
    let shape = cumulate(levels, this.shares.slice()).reduce((sum, below) => sum + below * (1 - below), 0);
    for (const [axis, tilt] of this.tilts.entries()) {
      const below = cumulate(levels, tilt.slice());
      shape -= variances[axis] * dot(below, below);
    }
    this.personal = [variances.reduce((sum, variance) => sum + variance), Math.max(0, this.cell * shape)];
  }

  /** Sets `squares`. */
  measure(change: Float64Array): void {
    const { levels, tilts, scratch, squares } = this;
    const { size, positions } = levels;
    let ofMean = 0;
    let ofShape = 0;
    if (tilts.length === 1) {
      // The forecaster's innermost loop, so one axis has it in two passes.
      const position = positions[0];
      const tilt = tilts[0];
      let shift = 0;
      for (let i = 0; i < size; i++) shift += position[i] * change[i];
      for (let i = 0, below = 0; i < size; i++) {
        below += change[i] - shift * tilt[i];
        ofShape += below * below;
      }
      ofMean = shift * shift;
    } else {
      scratch.set(change);
      for (let axis = 0; axis < tilts.length; axis++) {
        const shift = dot(positions[axis], change);
        addScaled(scratch, -shift, tilts[axis]);
        ofMean += shift * shift;
      }
      ofShape = dot(cumulate(levels, scratch), scratch);
    }
    squares[0] = ofMean;
    squares[1] = this.cell * ofShape;
  }

  /** Tilts the second until it has the means of the first, in place. They may be stacks of rows. */
  join([forMean, forShape]: Parts<Float64Array>): Float64Array {
    const { size, positions } = this.levels;
    for (let start = 0; start < forShape.length; start += size) {
      for (let axis = 0; axis < positions.length; axis++) {
        const excess =
          innerProduct(positions[axis], 0, forShape, start, size) -
          innerProduct(positions[axis], 0, forMean, start, size);
        subtractMultiple(forShape, start, excess, this.tilts[axis], 0, size);
      }
    }
    return forShape;
  }
}
