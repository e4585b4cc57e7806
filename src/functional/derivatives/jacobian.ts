import { applyToEach, type Matrix, transpose } from "../../numerics/matrix.js";
import { addProduct, transposed } from "../../numerics/stencil.js";
import { addScaled, multiplyBy, split } from "../../numerics/vectors.js";
import { FIELDS, M, U } from "../formulation.js";
import type { TimeScheme } from "../time-scheme.js";
import type { Blocks } from "./local.js";

/** The kernel's factors, and those of its transpose, each in the order of use. */
export interface Interaction {
  forward: Matrix[];
  backward: Matrix[];
}

export function interactionOf(kernel: Matrix[]): Interaction {
  return { forward: kernel, backward: kernel.map(transpose).reverse() };
}

export function applyFactors(factors: Matrix[], vectors: Float64Array): Float64Array {
  return factors.reduce((values, factor) => applyToEach(factor, values), vectors);
}

/** The derivative of the residuals by the fields: the time scheme, the local terms' blocks and the kernel. */
export class Jacobian {
  constructor(
    readonly blocks: Blocks,
    private readonly scheme: TimeScheme,
    private readonly kernel: Interaction,
  ) {}

  /** The change in the residuals along a direction, to first order. */
  times(direction: Float64Array): Float64Array {
    const { values, rates } = this.scheme.overSteps(direction);
    return this.addSpatial(rates, values);
  }

  transposedTimes(multipliers: Float64Array): Float64Array {
    const onValues = this.addTransposedSpatial(new Float64Array(multipliers.length), multipliers);
    const levels = new Float64Array(this.scheme.fieldSize);
    return this.scheme.addOverLevels(levels, onValues, multipliers);
  }

  /** A function that adds (R′ᵀ W R′ + S) x to an array, where S is given on and below its diagonal. */
  normalProduct(weights: Float64Array, secondOrder?: Blocks): (out: Float64Array, x: Float64Array) => void {
    const { scheme } = this;
    const [values, rates, back] = [0, 1, 2].map(() => new Float64Array(scheme.size));
    const [[u, m], [ontoU, ontoM]] = [split(values, 2), split(back, 2)];
    return (out, x) => {
      scheme.overSteps(x, values, rates);
      this.addTransposedSpatial(back.fill(0), multiplyBy(this.addSpatial(rates, values), weights));
      if (secondOrder) {
        const [[uByU], [mByU, mByM]] = secondOrder;
        addProduct(addProduct(ontoU, uByU, u), mByU && transposed(mByU), m);
        addProduct(addProduct(ontoM, mByU, u), mByM, m);
      }
      scheme.addOverLevels(out, back, rates);
    };
  }

  private addSpatial(out: Float64Array, values: Float64Array): Float64Array {
    const [residuals, fields] = [split(out, 2), split(values, 2)];
    for (const row of FIELDS)
      for (const column of FIELDS) addProduct(residuals[row], this.blocks[row][column], fields[column]);
    addScaled(residuals[U], 1, applyFactors(this.kernel.forward, fields[M]));
    return out;
  }

  private addTransposedSpatial(out: Float64Array, multipliers: Float64Array): Float64Array {
    const [fields, residuals] = [split(out, 2), split(multipliers, 2)];
    for (const row of FIELDS) {
      for (const [column, block] of this.blocks[row].entries())
        addProduct(fields[column], block && transposed(block), residuals[row]);
    }
    addScaled(fields[M], 1, applyFactors(this.kernel.backward, residuals[U]));
    return out;
  }
}
