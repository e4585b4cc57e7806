import type { Belief } from "./belief.js";
import type { Candidate } from "./candidates.js";

/** A filter's work on a poll grows with the square of this. */
export const MOST_ACTIVE_POLLSTERS = 40;

/**
 * The leans in a filter's belief. Those of the latest pollsters are estimated jointly with the level. The one that has
 * been silent longest makes way for a newcomer, and keeps its estimate and variance until it returns.
 */
export class Roster {
  /** By pollster. The one heard least lately comes first. */
  private readonly slots = new Map<number, number>();
  private readonly restingVariances = new Map<number, number>();

  constructor(
    private readonly belief: Belief,
    private readonly candidate: Candidate,
    private readonly firstRow: number,
    private readonly size: number,
  ) {}

  knows(pollster: number): boolean {
    return this.slots.has(pollster) || this.restingVariances.has(pollster);
  }

  /** The pollster's slot, which it is given if it has none. */
  admit(pollster: number): number {
    const slot = this.slots.get(pollster) ?? this.seat(pollster);
    this.slots.delete(pollster);
    this.slots.set(pollster, slot);
    return slot;
  }

  /** Each lean is an Ornstein-Uhlenbeck process, so the leans stay centred on 0 and the level cannot stray with them. */
  advance(periods: number): void {
    const { lean, leanWander } = this.candidate;
    if (leanWander === 0) return;
    const keep = Math.exp((-periods * leanWander) / (2 * lean));
    const renewal = lean * (1 - keep ** 2);
    this.belief.fadeFrom(this.firstRow, keep, renewal);
    for (const [pollster, variance] of this.restingVariances) {
      this.restingVariances.set(pollster, keep ** 2 * variance + renewal);
      const start = (this.firstRow + pollster) * this.size;
      for (let i = start; i < start + this.size; i++) this.belief.mean[i] *= keep;
    }
  }

  /** The variance of the pollster's lean plus the rows in some other slots. */
  varianceWith(pollster: number, others: number[]): number {
    const slot = this.slots.get(pollster);
    if (slot !== undefined) return this.belief.varianceOf([...others, slot]);
    return this.belief.varianceOf(others) + (this.restingVariances.get(pollster) ?? this.candidate.lean);
  }

  /** For each pollster, the variance of its lean less the average of theirs under these weights. */
  relativeVariances(says: number[]): number[] {
    const links = this.belief.covariancesWith(
      [...this.slots.values()],
      [...this.slots.keys()].map((pollster) => says[pollster]),
    );
    const own = says.map((_, pollster) => this.varianceWith(pollster, []));
    const withAverage = own.map((variance, pollster) => {
      const slot = this.slots.get(pollster);
      return slot === undefined ? says[pollster] * variance : links[slot];
    });
    const ofAverage = withAverage.reduce((sum, covariance, pollster) => sum + says[pollster] * covariance, 0);
    return own.map((variance, pollster) => variance - 2 * withAverage[pollster] + ofAverage);
  }

  private seat(pollster: number): number {
    const { rows, capacity } = this.belief;
    const slot = rows.length < capacity ? rows.length : this.vacate();
    this.belief.seat(slot, this.firstRow + pollster, this.varianceWith(pollster, []));
    this.restingVariances.delete(pollster);
    return slot;
  }

  private vacate(): number {
    const [[pollster, slot]] = this.slots;
    this.restingVariances.set(pollster, this.belief.varianceOf([slot]));
    this.slots.delete(pollster);
    return slot;
  }
}
