import type { Sample } from "./samples.js";

/** The part of a typical sample's noise that a larger one would remove. The rest is wording, timing and the like. */
const SAMPLING_PART = 0.7;
const SIZE_MEMORY = 0.98;
/** A pollster is taken to be as steady as the rest until it has about this many polls. */
const POLLS_TO_JUDGE = 5;
const POLLSTER_MEMORY = 0.95;
const OVERALL_MEMORY = 0.995;

class FadingMean {
  private sum = 0;
  count = 0;

  constructor(private readonly memory: number) {}

  get value(): number {
    return this.sum / this.count;
  }

  add(value: number): void {
    this.sum = this.memory * this.sum + value;
    this.count = this.memory * this.count + 1;
  }
}

/** The variance of each sample's noise, relative to that of a recently typical one: by its size, and its pollster's record. */
export class SampleNoise {
  private readonly logSize = new FadingMean(SIZE_MEMORY);
  private readonly allErrors = new FadingMean(OVERALL_MEMORY);
  private readonly pollsters: ({ errors: FadingMean; sizeNoise: number } | undefined)[] = [];

  /** `errorSize` says how far off a poll was, if its noise were the given one. It counts from the next poll on. */
  next({ sampleSize, pollster }: Sample, errorSize: (pollster: number, noise: number) => number): number {
    const sizeNoise = this.sizeNoise(sampleSize);
    if (pollster === undefined) return sizeNoise;
    const noise = sizeNoise * this.unsteadiness(pollster);
    const record = this.pollsters[pollster];
    if (record) {
      const error = errorSize(pollster, sizeNoise);
      record.errors.add(error);
      this.allErrors.add(error);
    }
    this.pollsters[pollster] = { errors: record?.errors ?? new FadingMean(POLLSTER_MEMORY), sizeNoise };
    return noise;
  }

  /** For the next poll of each of the first `count` pollsters, if it is as large as their last. */
  expected(count: number): number[] {
    return Array.from(
      { length: count },
      (_, pollster) => (this.pollsters[pollster]?.sizeNoise ?? 1) * this.unsteadiness(pollster),
    );
  }

  private sizeNoise(sampleSize: number | undefined): number {
    if (sampleSize === undefined) return 1;
    this.logSize.add(Math.log(sampleSize));
    return 1 - SAMPLING_PART + (SAMPLING_PART * Math.exp(this.logSize.value)) / sampleSize;
  }

  private unsteadiness(pollster: number): number {
    const errors = this.pollsters[pollster]?.errors;
    if (!errors?.count || !(this.allErrors.value > 0)) return 1;
    return (
      ((POLLS_TO_JUDGE + (errors.count * errors.value) / this.allErrors.value) / (POLLS_TO_JUDGE + errors.count)) ** 2
    );
  }
}
