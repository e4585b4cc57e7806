import { addProducts } from "../../numerics/vectors.js";

/** out[p] += forward[p] · x[p + stride] + backward[p − stride] · x[p − stride]. */
function addNeighbours(
  out: Float64Array,
  x: Float64Array,
  forward: Float64Array,
  backward: Float64Array,
  stride: number,
): void {
  const last = out.length - stride;
  for (let p = 0; p < stride; p++) {
    out[p] += forward[p] * x[p + stride];
    out[last + p] += backward[last + p - stride] * x[last + p - stride];
  }
  for (let p = stride; p < last; p++) out[p] += forward[p] * x[p + stride] + backward[p - stride] * x[p - stride];
}

/** A sparse matrix A that couples each node with itself and its neighbours in space. */
export class Stencil {
  readonly centre: Float64Array;
  /** For each axis, A[p, p + stride]. */
  readonly forward: Float64Array[];
  /** For each axis, A[p + stride, p]. */
  readonly backward: Float64Array[];

  constructor(
    size: number,
    private readonly strides: number[],
  ) {
    this.centre = new Float64Array(size);
    this.forward = strides.map(() => new Float64Array(size));
    this.backward = strides.map(() => new Float64Array(size));
  }

  /** Sets a face's quantity, lower · x[p] + upper · x[p + stride], to enter the two rows with the given factors. */
  setFace(axis: number, p: number, lower: number, upper: number, intoLower: number, intoUpper: number): void {
    this.centre[p] += intoLower * lower;
    this.forward[axis][p] = intoLower * upper;
    this.backward[axis][p] = intoUpper * lower;
    this.centre[p + this.strides[axis]] += intoUpper * upper;
  }

  /** out += A x. */
  addProduct(out: Float64Array, x: Float64Array): void {
    addProducts(out, this.centre, x);
    for (let axis = 0; axis < this.strides.length; axis++) {
      addNeighbours(out, x, this.forward[axis], this.backward[axis], this.strides[axis]);
    }
  }

  /** out += Aᵀ x. */
  addTransposedProduct(out: Float64Array, x: Float64Array): void {
    addProducts(out, this.centre, x);
    for (let axis = 0; axis < this.strides.length; axis++) {
      addNeighbours(out, x, this.backward[axis], this.forward[axis], this.strides[axis]);
    }
  }
}
