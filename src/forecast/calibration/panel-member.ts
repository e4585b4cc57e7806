import { addScaled, difference } from "../../numerics/vectors.js";
import { floored, type Levels } from "../levels.js";
import { absoluteError, type Ensemble, type Persistence } from "./ensemble.js";
import { addEstimate, type Estimate, project, scaleEstimate } from "./estimate.js";
import type { CommonPeriod } from "./panel.js";
import type { Sample } from "./samples.js";
import { LEAD_WEIGHTS, TrackRecord } from "./track-record.js";

/** The weights that the shared estimate may have against the group's own, and their priors. */
const BLENDS = [
  { weight: 0, prior: 0.3 },
  { weight: 0.5, prior: 1 },
  { weight: 1, prior: 1 },
];

interface Views {
  own: Estimate;
  shared: Estimate;
}

/** One group among several. Its own estimate is blended with the common one plus its offset, as far as that has helped. */
export class PanelMember {
  private readonly record = new TrackRecord(BLENDS.map(({ prior }) => prior));
  /** Newest first. */
  private recent: Views[] = [];
  /** Added to the offsets, as an ensemble needs shares. */
  private base: Float64Array = new Float64Array();

  constructor(
    private readonly common: Map<number, CommonPeriod>,
    private readonly levels: Levels,
    private readonly own: Ensemble,
    private readonly offset: Ensemble,
  ) {}

  observe([sample]: Sample[]): Estimate {
    const { shares } = this.commonAt(sample.step);
    if (this.recent.length === 0) this.base = floored(this.levels, shares);
    else this.score(sample);
    this.own.observe([sample]);
    this.offset.observe([{ ...sample, shares: addScaled(difference(sample.shares, shares), 1, this.base) }]);
    this.recent = [this.viewsAt(sample.step), ...this.recent].slice(0, LEAD_WEIGHTS.length);
    return this.estimateAt(sample.step);
  }

  estimateAt(step: number): Estimate {
    const { own, shared } = this.viewsAt(step);
    const weight = this.sharedWeight();
    return addEstimate(scaleEstimate(own, 1 - weight), weight, shared);
  }

  persistence(): Persistence {
    const [own, common] = [this.own.persistence(), this.commonAt(this.recent[0].own.step).persistence];
    const blend = (of: keyof Persistence): number => own[of] + this.sharedWeight() * (common[of] - own[of]);
    return { mean: blend("mean"), shape: blend("shape") };
  }

  private sharedWeight(): number {
    return BLENDS.reduce((sum, { weight }, index) => sum + weight * this.record.weights[index], 0);
  }

  private viewsAt(step: number): Views {
    const shared = addEstimate(this.offset.estimateAt(step), 1, this.commonAt(step).estimate);
    addScaled(shared.equilibrium, -1, this.base);
    return { own: this.own.estimateAt(step), shared };
  }

  private score({ step, shares }: Sample): void {
    const losses = new Float64Array(BLENDS.length);
    let evidence = 0;
    for (const [lag, views] of this.recent.entries()) {
      const [own, shared] = [views.own, views.shared].map((view) =>
        difference(shares, project(view, step - view.step)),
      );
      for (const [index, { weight }] of BLENDS.entries()) {
        const error = own.map((value, level) => value + weight * (shared[level] - value));
        losses[index] += LEAD_WEIGHTS[lag] * absoluteError(this.levels, error);
      }
      evidence += LEAD_WEIGHTS[lag];
    }
    this.record.add(losses, evidence, 1);
  }

  private commonAt(step: number): CommonPeriod {
    return this.common.get(step) as CommonPeriod;
  }
}
