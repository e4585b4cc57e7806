import type { Objective } from "../../functional/objective.js";
import { CosineBasis } from "../../numerics/cosine-basis.js";
import { multiplyBy, repeatInto, split } from "../../numerics/vectors.js";
import { unravel } from "../../problem/grid.js";
import type { Curvature } from "./curvature.js";
import type { ModalCurvature } from "./mode-block.js";

/** The lowest cosine modes, which varying coefficients couple strongly. Their curvature is found by projection. */
export class SmoothModes {
  /** Their places among all modes. */
  readonly modes: number[];
  private readonly basis: CosineBasis;
  private readonly shapes: Float64Array[];

  constructor(
    private readonly objective: Objective,
    counts: number[],
  ) {
    const { shape, spacings, strides } = objective.problem.grid;
    this.basis = new CosineBasis(shape, spacings, counts);
    const { size } = this.basis;
    this.modes = Array.from({ length: size }, (_, i) =>
      unravel(i, counts).reduce((place, k, axis) => place + k * strides[axis], 0),
    );
    const identity = Float64Array.from({ length: size * size }, (_, i) => (i % (size + 1) === 0 ? 1 : 0));
    this.shapes = split(this.basis.synthesise(identity), size);
  }

  project({ point, bending, springs }: Curvature): ModalCurvature {
    const { cells } = this.objective.problem.grid;
    return {
      jacobians:
        point &&
        this.stepMatrices((out, x) => {
          point.jacobian.addProduct(out, x);
          multiplyBy(out, cells);
        }),
      bendings: bending && this.stepMatrices((out, x) => bending.addProduct(out, x)),
      springs: springs && this.springMatrices(split(springs, 2)[1]),
    };
  }

  /** For each step, an operator's response to each mode of u and of m. It acts on all steps at once. */
  private stepMatrices(addProduct: (out: Float64Array, x: Float64Array) => void): Float64Array {
    const { steps, problem } = this.objective;
    const count = this.modes.length;
    const matrices = new Float64Array(steps * 4 * count * count);
    const probe = new Float64Array(2 * steps * problem.grid.size);
    const response = probe.slice();
    for (let row = 0; row < 2 * count; row++) {
      repeatInto(split(probe.fill(0), 2)[Math.floor(row / count)], this.shapes[row % count]);
      addProduct(response.fill(0), probe);
      const amplitudes = this.basis.analyse(response);
      for (let half = 0; half < 2; half++) {
        for (let step = 0; step < steps; step++) {
          const from = (half * steps + step) * count;
          const to = ((step * 2 * count + row) * 2 + half) * count;
          for (let mode = 0; mode < count; mode++) matrices[to + mode] = amplitudes[from + mode];
        }
      }
    }
    return matrices;
  }

  private springMatrices(springs: Float64Array): Float64Array {
    const levels = this.objective.steps + 1;
    const count = this.modes.length;
    const matrices = new Float64Array(levels * count * count);
    for (const [row, shape] of this.shapes.entries()) {
      const responses = split(this.basis.analyse(multiplyBy(springs.slice(), shape)), levels);
      for (const [level, response] of responses.entries()) matrices.set(response, (level * count + row) * count);
    }
    return matrices;
  }
}
