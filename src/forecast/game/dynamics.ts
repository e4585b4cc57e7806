import { addScaled, dot, weightedDot } from "../../numerics/vectors.js";
import { unravel } from "../../problem/grid.js";
import type { Levels } from "../levels.js";
import { BandedSystem } from "./banded-system.js";

/** The boundary between two neighbouring levels. */
interface Face {
  low: number;
  high: number;
  /** Its area over the distance between the two nodes. */
  conductance: number;
}

/** The slowest way in which a departure from a steady state fades. */
export interface Mode {
  /** The departure is m̄ · shape. Under m̄, shape has mean 0 and variance 1. */
  shape: Float64Array;
  /** How fast it fades at unit diffusion. */
  rate: number;
}

function facesOf({ shape, size, spacings, strides, cells }: Levels): Face[] {
  const faces: Face[] = [];
  for (let low = 0; low < size; low++) {
    for (const [axis, index] of unravel(low, shape).entries()) {
      if (index === shape[axis] - 1) continue;
      const area = cells[low] / (index === 0 ? spacings[axis] / 2 : spacings[axis]);
      faces.push({ low, high: low + strides[axis], conductance: area / spacings[axis] });
    }
  }
  return faces;
}

/** The solver's two discrete equations for r = −1 and backward Euler, solved for one unknown at a time. */
export class Dynamics {
  private readonly faces: Face[];

  constructor(
    private readonly levels: Levels,
    private readonly diffusion: number,
  ) {
    this.faces = facesOf(levels);
  }

  /** L2 = 0 for m: the density a time step later, under the value function of that later time. */
  advance(m: Float64Array, u: Float64Array, timeStep: number): Float64Array {
    const { cells } = this.levels;
    const matrix = this.flowMatrix(({ low, high }) => {
      const pull = (u[high] - u[low]) / 2;
      return [this.diffusion + pull, this.diffusion - pull];
    });
    for (const [node, cell] of cells.entries()) matrix.add(node, node, cell / timeStep);
    return matrix.solve(m.map((density, node) => (density * cells[node]) / timeStep));
  }

  /** L2 = 0 for u: the value function, of mean 0, under which the density m changes at the given rate (0 if none). */
  valueFor(m: Float64Array, change?: Float64Array): Float64Array {
    const { cells } = this.levels;
    const matrix = this.flowMatrix(({ low, high }) => {
      const mobility = (m[low] + m[high]) / 2;
      return [mobility, mobility];
    });
    // u is fixed only up to a constant, so hold it at one node.
    const fullest = m.indexOf(Math.max(...m));
    matrix.add(fullest, fullest, 1);
    const right = this.laplacian(m).map(
      (value, node) => cells[node] * ((change?.[node] ?? 0) - this.diffusion * value),
    );
    const u = matrix.solve(right);
    const mean = dot(cells, u) / cells.reduce((sum, cell) => sum + cell);
    return u.map((value) => value - mean);
  }

  /** L1 = 0 for s: the running reward under which u changes at the given rate, leaving the kernel aside. */
  rewardFor(u: Float64Array, change: Float64Array): Float64Array {
    const { cells } = this.levels;
    const terms = addScaled(change.slice(), this.diffusion, this.laplacian(u));
    for (const { low, high, conductance } of this.faces) {
      const energy = (conductance * (u[high] - u[low]) ** 2) / 4;
      terms[low] += energy / cells[low];
      terms[high] += energy / cells[high];
    }
    return terms.map((term) => -term);
  }

  private laplacian(field: Float64Array): Float64Array {
    const { cells, size } = this.levels;
    const out = new Float64Array(size);
    for (const { low, high, conductance } of this.faces) {
      const flow = conductance * (field[high] - field[low]);
      out[low] += flow / cells[low];
      out[high] -= flow / cells[high];
    }
    return out;
  }

  /** The net flow out of each cell, when the flow up through a face is up · z[low] − down · z[high]. */
  private flowMatrix(rates: (face: Face) => [up: number, down: number]): BandedSystem {
    const matrix = new BandedSystem(this.levels.size, this.levels.strides[0]);
    for (const face of this.faces) {
      const { low, high, conductance } = face;
      const [up, down] = rates(face);
      matrix.add(low, low, conductance * up);
      matrix.add(low, high, -conductance * down);
      matrix.add(high, low, -conductance * up);
      matrix.add(high, high, conductance * down);
    }
    return matrix;
  }
}

const MODE_ITERATIONS = 2;

/** The mode that carries a shift of the mean. Stopping the inverse iteration early keeps it off near-empty tails. */
export function slowMode(levels: Levels, m: Float64Array): Mode {
  const dynamics = new Dynamics(levels, 1);
  const u = dynamics.valueFor(m);
  const shares = m.map((density, node) => density * levels.cells[node]);
  const standardise = (field: Float64Array): Float64Array => {
    const mean = dot(shares, field);
    const centred = field.map((value) => value - mean);
    const deviation = Math.sqrt(weightedDot(shares, centred, centred));
    return centred.map((value) => value / deviation);
  };
  let mode = { shape: standardise(levels.positions[0]), rate: 0 };
  for (let iteration = 0; iteration < MODE_ITERATIONS; iteration++) {
    const { shape } = mode;
    const departure = m.map((density, node) => density * shape[node]);
    const later = dynamics.advance(departure, u, 1).map((density, node) => density / m[node]);
    mode = { shape: standardise(later), rate: 1 / weightedDot(shares, shape, later) - 1 };
  }
  return mode;
}
