/** A noise this small is rounding error. */
const LEAST_NOISE = 1e-18;

/**
 * What a filter's errors in the mean say about the sizes of the noise and of the leans. Forecast errors hardly depend on
 * the latter, but the leans' intervals do, and pollsters' first polls show it.
 */
export class LeanEvidence {
  private readonly later = { squares: 0, count: 0 };
  private readonly first = { squares: 0, count: 0, logVariances: 0 };

  /** `variance` is what the filter expected of the error, in units of the noise. */
  add(error: number, variance: number, isFirstPoll: boolean): void {
    const sums = isFirstPoll ? this.first : this.later;
    sums.squares += (error * error) / variance;
    sums.count++;
    if (isFirstPoll) this.first.logVariances += Math.log(variance);
  }

  /** The variance of a typical poll's noise, in the mean's own units. */
  get noise(): number {
    const { squares, count } = this.later.count > 0 ? this.later : this.first;
    return Math.max(LEAST_NOISE, squares / Math.max(1, count));
  }

  /** Of the first polls, up to a constant. The noise is known only from the later ones, so their errors are Student's. */
  get logLikelihood(): number {
    const { first, later } = this;
    const logSpread = (squares: number, count: number): number => count * Math.log(squares + LEAST_NOISE);
    const all = logSpread(first.squares + later.squares, first.count + later.count);
    return -(first.logVariances + all - logSpread(later.squares, later.count)) / 2;
  }
}
