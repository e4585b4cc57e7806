/** Old evidence fades at one of three rates: for the laws of a series, for the size of its errors, and for a storm. */
export const LONG_MEMORY = 0.995;
export const MEDIUM_MEMORY = 0.98;
export const SHORT_MEMORY = 0.9;

/** A mean in which each value counts for `memory` times as much as the next. */
export class FadingMean {
  private sum = 0;
  count = 0;

  constructor(private readonly memory: number) {}

  /** As if `priorCount` more values had equalled `prior`. */
  value(prior = 0, priorCount = 0): number {
    return this.count > 0 ? (this.sum + priorCount * prior) / (this.count + priorCount) : prior;
  }

  add(value: number, weight = 1): void {
    const kept = weight === 1 ? this.memory : this.memory ** weight;
    this.sum = kept * this.sum + weight * value;
    this.count = kept * this.count + weight;
  }
}
