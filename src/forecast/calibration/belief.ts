/** A sum of rows as it stood at one time, which later samples go on correcting: a fixed-point smoother. */
interface Memory {
  mean: Float64Array;
  /** Its covariance with each slot. */
  links: Float64Array;
}

/**
 * A Gaussian belief about a stack of rows, with one entry per level. All levels follow the same law, so they share one
 * small covariance matrix. A row must hold one of that matrix's slots to learn from samples; at first each has its own.
 */
export class Belief {
  readonly mean: Float64Array;
  /** The row in each slot that is in use. */
  readonly rows: number[];
  /** Its lower triangle. */
  private readonly covariance: Float64Array;
  /** The covariance of each slot with the sum that is being observed. */
  private readonly links: Float64Array;
  private readonly memories: Memory[] = [];

  constructor(
    private readonly size: number,
    rowCount: number,
    firstRows: number,
    readonly capacity: number,
  ) {
    this.mean = new Float64Array(rowCount * size);
    this.rows = Array.from({ length: firstRows }, (_, row) => row);
    this.covariance = new Float64Array(capacity * capacity);
    this.links = new Float64Array(capacity);
  }

  /** Gives the slot to a row that is taken to be independent of all others. */
  seat(slot: number, row: number, variance: number): void {
    this.rows[slot] = row;
    this.scaleLinks(slot, 0);
    this.addCovariance(slot, slot, variance);
  }

  addCovariance(slot: number, other: number, amount: number): void {
    this.covariance[this.at(slot, other)] += amount;
  }

  /** The row in the slot keeps this fraction of itself, and takes a random step of this variance. */
  fade(slot: number, keep: number, variance: number): void {
    const { mean, size } = this;
    const start = this.rows[slot] * size;
    for (let i = start; i < start + size; i++) mean[i] *= keep;
    this.scaleLinks(slot, keep);
    this.addCovariance(slot, slot, variance);
  }

  /** Fades every row from one slot on alike, in one pass. */
  fadeFrom(first: number, keep: number, variance: number): void {
    const { mean, size, rows, covariance, capacity } = this;
    for (let slot = first; slot < rows.length; slot++) {
      for (let i = 0, at = rows[slot] * size; i < size; i++, at++) mean[at] *= keep;
      const start = slot * capacity;
      for (let at = start; at < start + first; at++) covariance[at] *= keep;
      for (let at = start + first, square = keep * keep; at <= start + slot; at++) covariance[at] *= square;
      covariance[start + slot] += variance;
      for (const { links } of this.memories) links[slot] *= keep;
    }
  }

  /** The row in the slot gains a multiple of that in another. */
  carry(slot: number, factor: number, other: number): void {
    const { mean, size, rows, covariance } = this;
    for (let i = 0; i < size; i++) mean[rows[slot] * size + i] += factor * mean[rows[other] * size + i];
    const shared = covariance[this.at(slot, other)];
    for (let i = 0; i < rows.length; i++)
      covariance[this.at(slot, i)] += factor * (i === slot ? shared : covariance[this.at(other, i)]);
    covariance[this.at(slot, slot)] += factor * covariance[this.at(slot, other)];
    for (const { links } of this.memories) links[slot] += factor * links[other];
  }

  /** The variance of the sum of the rows in these slots. */
  varianceOf(slots: number[]): number {
    let variance = 0;
    for (const slot of slots) for (const other of slots) variance += this.covariance[this.at(slot, other)];
    return variance;
  }

  /** The covariance of each slot with the sum of these, weighted if weights are given. */
  covariancesWith(slots: number[], weights?: number[]): Float64Array {
    return this.linksTo(slots, new Float64Array(this.capacity), weights);
  }

  /** Kalman's update, for a sample of the sum of these slots' rows that missed by `error`, whose variance is given. */
  update(slots: number[], error: Float64Array, variance: number): void {
    const { mean, size, rows, covariance, capacity } = this;
    const links = this.linksTo(slots, this.links);
    const count = rows.length;
    for (let slot = 0; slot < count; slot++) {
      const gain = links[slot] / variance;
      if (gain === 0) continue;
      for (let i = 0, at = rows[slot] * size; i < size; i++, at++) mean[at] += gain * error[i];
      for (let i = 0, at = slot * capacity; i <= slot; i++, at++) covariance[at] -= gain * links[i];
    }
    for (const memory of this.memories) {
      const gain = slots.reduce((sum, slot) => sum + memory.links[slot], 0) / variance;
      for (let i = 0; i < size; i++) memory.mean[i] += gain * error[i];
      for (let i = 0; i < count; i++) memory.links[i] -= gain * links[i];
    }
  }

  /** The present sum of these slots' rows. Later updates correct the returned array in place. */
  remember(slots: number[]): Float64Array {
    const { size, rows } = this;
    const mean = new Float64Array(size).map((_, i) =>
      slots.reduce((sum, slot) => sum + this.mean[rows[slot] * size + i], 0),
    );
    this.memories.push({ mean, links: this.covariancesWith(slots) });
    return mean;
  }

  private at(slot: number, other: number): number {
    return slot < other ? other * this.capacity + slot : slot * this.capacity + other;
  }

  private linksTo(slots: number[], links: Float64Array, weights?: number[]): Float64Array {
    const { covariance, capacity } = this;
    const count = this.rows.length;
    for (let i = 0; i < count; i++) links[i] = 0;
    for (let place = 0; place < slots.length; place++) {
      const slot = slots[place];
      const weight = weights ? weights[place] : 1;
      for (let i = 0, at = slot * capacity; i < slot; i++, at++) links[i] += weight * covariance[at];
      for (let i = slot, at = slot * capacity + slot; i < count; i++, at += capacity)
        links[i] += weight * covariance[at];
    }
    return links;
  }

  private scaleLinks(slot: number, factor: number): void {
    const { covariance } = this;
    for (let i = 0, count = this.rows.length; i < count; i++) covariance[this.at(slot, i)] *= factor;
    covariance[this.at(slot, slot)] *= factor;
    for (const { links } of this.memories) links[slot] *= factor;
  }
}
