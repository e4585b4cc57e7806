import type { Grid } from "../../problem/grid.js";
import type { PerRole } from "../fields.js";

/** θ · later + (1 − θ) · earlier for each step, from one field at every time. */
export function atSteps(levels: Float64Array, thetas: Float64Array): Float64Array {
  const nodes = levels.length / (thetas.length + 1);
  const out = new Float64Array(nodes * thetas.length);
  for (let step = 0; step < thetas.length; step++) {
    const lag = 1 - thetas[step];
    for (let p = step * nodes; p < (step + 1) * nodes; p++)
      out[p] = levels[p + nodes] - lag * (levels[p + nodes] - levels[p]);
  }
  return out;
}

/** The linear maps from the fields at every time to their values and rates of change at the steps. */
export class Stepping {
  constructor(
    private readonly grid: Grid,
    private readonly thetas: PerRole<Float64Array>,
  ) {}

  overSteps(fields: Float64Array): { values: Float64Array; rates: Float64Array } {
    const { size: nodes, timeStep } = this.grid;
    const [perTimeStep, steps] = [1 / timeStep, this.thetas[0].length];
    const [values, rates] = [new Float64Array(2 * steps * nodes), new Float64Array(2 * steps * nodes)];
    for (let row = 0; row < 2 * steps; row++) {
      const lag = 1 - this.thetas[row < steps ? 0 : 1][row % steps];
      const earlier = row < steps ? 0 : nodes;
      for (let p = row * nodes; p < (row + 1) * nodes; p++) {
        const later = fields[p + earlier + nodes];
        const change = later - fields[p + earlier];
        values[p] = later - lag * change;
        rates[p] = change * perTimeStep;
      }
    }
    return { values, rates };
  }

  /** Adds the transpose of `overSteps`. */
  addOverLevels(out: Float64Array, values: Float64Array, rates: Float64Array): Float64Array {
    const { size: nodes, timeStep } = this.grid;
    const [perTimeStep, steps] = [1 / timeStep, this.thetas[0].length];
    for (let row = 0; row < 2 * steps; row++) {
      const lag = 1 - this.thetas[row < steps ? 0 : 1][row % steps];
      const earlier = row < steps ? 0 : nodes;
      for (let p = row * nodes; p < (row + 1) * nodes; p++) {
        const onChange = rates[p] * perTimeStep - lag * values[p];
        out[p + earlier] -= onChange;
        out[p + earlier + nodes] += values[p] + onChange;
      }
    }
    return out;
  }
}
