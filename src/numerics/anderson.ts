import { cholesky, solveFactored } from "./dense.js";
import { addScaled, dot, scale } from "./vectors.js";

/** Raises the diagonal of the changes' Gram matrix, which is nearly singular close to the fixed point. */
const RIDGE = 1e-10;

/** Anderson mixing: speeds up a fixed-point iteration by blending its last iterates so that their gaps cancel. */
export class AndersonMixer {
  /** From one iterate to the next, oldest first. `products` are those of a gap's change with the earlier ones. */
  private changes: { gap: Float64Array; target: Float64Array; products: number[] }[] = [];
  private last?: { gap: Float64Array; target: Float64Array };

  constructor(private readonly memory: number) {}

  /** Takes how far an iterate is from a fixed point and where the plain iteration would go, and keeps both arrays. */
  next(gap: Float64Array, target: Float64Array): Float64Array {
    const { changes, last } = this;
    this.last = { gap, target };
    if (last) {
      if (changes.length === this.memory) {
        changes.shift();
        for (const { products } of changes) products.shift();
      }
      const change = scale(addScaled(last.gap, -1, gap), -1);
      const products = [...changes.map((earlier) => dot(earlier.gap, change)), dot(change, change)];
      changes.push({ gap: change, target: scale(addScaled(last.target, -1, target), -1), products });
    }
    const mixed = target.slice();
    const gram = cholesky(
      changes.map(({ products }) => products),
      RIDGE,
    );
    if (!gram) this.changes = [];
    else {
      const overlaps = changes.map((change) => dot(change.gap, gap));
      for (const [i, weight] of solveFactored(gram, overlaps).entries()) addScaled(mixed, -weight, changes[i].target);
    }
    return mixed;
  }
}
