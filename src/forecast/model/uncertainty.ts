import { accumulated, type Design, designOf, type Layout, persistenceOf, type Reading } from "./components.js";
import type { Ensemble } from "./ensemble.js";

/** Adds a multiple of a filter's lower triangle, whose places hold these slots, to one side of a matrix by slot. */
function addTriangle(
  matrix: Float64Array,
  stride: number,
  weight: number,
  triangle: Float64Array,
  slots: number[],
): void {
  for (let place = 0, at = 0; place < slots.length && at < triangle.length; place++) {
    const row = slots[place] * stride;
    for (let other = 0; other <= place; other++) matrix[row + slots[other]] += weight * triangle[at++];
  }
}

/** Gives both entries of each pair off the diagonal their sum. */
function mirrored(matrix: Float64Array, size: number): Float64Array {
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j] += matrix[j * size + i];
  return matrix;
}

/** What is unknown of the state and of the shocks to come, in one part of the shares: an average over the filters. */
export class Uncertainty {
  /** The variance of a typical sample's noise, and of the underlying shares' change in one period. */
  readonly noise: number = 0;
  readonly movement: number = 0;
  /** Of a house effect, before any poll. */
  readonly house: number = 0;
  private readonly houseStep: number = 0;
  private readonly layout: Layout;
  private readonly state: Float64Array;
  private readonly shocks: Float64Array;
  private readonly resting: Float64Array;
  private readonly seats: Map<number, number>;

  constructor(
    { filters, layout, measurements }: Ensemble,
    weights: Float64Array,
    part: 0 | 1,
    private readonly step: number,
  ) {
    const { slots, rows, firstHouse } = layout;
    this.layout = layout;
    this.seats = new Map(measurements.seats.taken);
    const state = new Float64Array(slots * slots);
    const shocks = new Float64Array(slots * slots);
    const resting = new Float64Array(rows - firstHouse);
    for (let index = 0; index < filters.length; index++) {
      if (weights[index] === 0) continue;
      const filter = filters[index];
      const weight = weights[index] * filter.scales[part];
      addTriangle(state, slots, weight, filter.covariance, filter.slots);
      addTriangle(shocks, slots, weight, filter.shocks, filter.slots);
      for (let pollster = 0; pollster < resting.length; pollster++)
        resting[pollster] += weight * filter.resting[pollster];
      this.noise += weight;
      this.house += weight * filter.candidate.houseVariance;
      this.movement += weight * filter.movement;
      this.houseStep += weight * filter.candidate.houseStepVariance;
    }
    [this.state, this.shocks, this.resting] = [mirrored(state, slots), mirrored(shocks, slots), resting];
  }

  /** The covariance of two sums of the state's rows, as it stands. */
  ofRows(first: Design, second: Design = first): number {
    const { slots, firstHouse } = this.layout;
    const [a, b] = [this.seated(first), this.seated(second)];
    let covariance = 0;
    for (const [slot, weight] of a)
      for (const [other, factor] of b) covariance += weight * factor * this.state[slot * slots + other];
    return (
      covariance +
      this.overHouses(first, second, (row) => (this.seats.has(row - firstHouse) ? 0 : this.resting[row - firstHouse]))
    );
  }

  /** The covariance of the underlying shares of two periods, from the last sample's on. */
  between(first: Reading, second: Reading = first): number {
    const { layout, step } = this;
    const shared = Math.min(first.step, second.step);
    const [a, b] = [first, second].map((reading) => designOf(layout, reading, reading.step - shared));
    let covariance = this.ofRows(
      designOf(layout, first, first.step - step),
      designOf(layout, second, second.step - step),
    );
    for (const [row, weight] of a) {
      if (row >= layout.firstEvent) break;
      for (const [other, factor] of b) {
        if (other >= layout.firstEvent) break;
        const shock = this.shocks[row * layout.slots + other];
        if (shock !== 0)
          covariance += weight * factor * shock * accumulated(persistenceOf(row) * persistenceOf(other), shared - step);
      }
    }
    return covariance + this.overHouses(a, b, () => this.houseStep * (shared - step));
  }

  /** By slot, without the house effects that have none. */
  private seated(design: Design): Design {
    const { firstHouse, rows } = this.layout;
    if (rows === firstHouse) return design;
    return design.flatMap(([row, weight]): Design => {
      const seat = row < firstHouse ? row - firstHouse : this.seats.get(row - firstHouse);
      return seat === undefined ? [] : [[firstHouse + seat, weight]];
    });
  }

  /** What independent errors of the house effects add to a covariance. */
  private overHouses(first: Design, second: Design, varianceOf: (row: number) => number): number {
    const { firstHouse, rows } = this.layout;
    if (rows === firstHouse) return 0;
    const factors = new Map(second);
    return first.reduce(
      (sum, [row, weight]) => (row < firstHouse ? sum : sum + weight * (factors.get(row) ?? 0) * varianceOf(row)),
      0,
    );
  }
}
