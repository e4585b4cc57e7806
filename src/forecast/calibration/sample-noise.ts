/** The part of a typical period's noise that a larger sample would remove. The rest is house effects and the like. */
const SAMPLING_PART = 0.7;
const MEMORY = 0.98;

/** The variance of each period's noise, relative to that of a period of the recently typical size. */
export class SampleNoise {
  private logSum = 0;
  private count = 0;

  next(sampleSize: number | undefined): number {
    if (sampleSize === undefined) return 1;
    this.logSum = MEMORY * this.logSum + Math.log(sampleSize);
    this.count = MEMORY * this.count + 1;
    return 1 - SAMPLING_PART + (SAMPLING_PART * Math.exp(this.logSum / this.count)) / sampleSize;
  }
}
