import { FadingMean, LONG_MEMORY, MEDIUM_MEMORY } from "./memory.js";
import type { Sample } from "./samples.js";

/** The part of a typical sample's noise that a larger one would remove. The rest is wording, timing and the like. */
const SAMPLING_PART = 0.7;
/** A pollster is taken to be as steady as the rest until it has about this many polls. */
const POLLS_TO_JUDGE = 5;

/** The variance of a sample's noise, relative to that of a recently typical one: by its size, and its pollster's record. */
export class SampleNoise {
  private readonly logSize = new FadingMean(MEDIUM_MEMORY);
  private readonly allErrors = new FadingMean(LONG_MEMORY);
  private readonly pollsters: { errors: FadingMean; sampleSize?: number }[] = [];

  /** Undefined where no sample tells its size. */
  get typicalSize(): number | undefined {
    return this.logSize.count > 0 ? Math.exp(this.logSize.value()) : undefined;
  }

  /** A pollster's next poll is taken to be as large as its last, unless its size is given. */
  of({ pollster, sampleSize }: Pick<Sample, "pollster" | "sampleSize">): number {
    const record = pollster === undefined ? undefined : this.pollsters[pollster];
    const size = sampleSize ?? record?.sampleSize;
    const bySize = size ? 1 - SAMPLING_PART + (SAMPLING_PART * (this.typicalSize ?? size)) / size : 1;
    return bySize * this.unsteadiness(pollster);
  }

  knows(pollster: number): boolean {
    return pollster in this.pollsters;
  }

  lastSizeOf(pollster: number): number | undefined {
    return this.pollsters[pollster]?.sampleSize;
  }

  noteSize({ sampleSize }: Sample): void {
    if (sampleSize) this.logSize.add(Math.log(sampleSize));
  }

  /** `error` is the size of a poll's error over that expected. A first poll's tells of the house effect instead. */
  noteError({ pollster, sampleSize }: Sample, error: number): void {
    if (pollster === undefined) return;
    const errors = this.pollsters[pollster]?.errors;
    const size = error * Math.sqrt(this.unsteadiness(pollster));
    if (errors) for (const mean of [errors, this.allErrors]) mean.add(size);
    this.pollsters[pollster] = { errors: errors ?? new FadingMean(MEDIUM_MEMORY), sampleSize };
  }

  private unsteadiness(pollster: number | undefined): number {
    const usual = this.allErrors.value();
    const errors = pollster === undefined ? undefined : this.pollsters[pollster]?.errors;
    return errors && usual > 0 ? (errors.value(usual, POLLS_TO_JUDGE) / usual) ** 2 : 1;
  }
}
