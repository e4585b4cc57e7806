import { addScaled, difference } from "../../numerics/vectors.js";
import { floored, type Levels } from "../levels.js";
import type { Ensemble, Persistence } from "./ensemble.js";
import { combine, type Estimate } from "./estimate.js";
import type { CommonPeriod } from "./panel.js";
import type { Sample } from "./samples.js";

const SHARED_WEIGHT = 0.5;

/** One group among several: the average of its own estimate, and of the common one plus its offset from that. */
export class PanelMember {
  private readonly own: Ensemble;
  private readonly offset: Ensemble;
  /** Added to the offsets, as an ensemble needs shares. */
  private base?: Float64Array;

  constructor(
    private readonly common: Map<number, CommonPeriod>,
    private readonly levels: Levels,
    createEnsemble: () => Ensemble,
  ) {
    this.own = createEnsemble();
    this.offset = createEnsemble();
  }

  observe([sample]: Sample[]): Estimate {
    const { shares } = this.commonAt(sample.step);
    this.base ??= floored(this.levels, shares);
    this.own.observe([sample]);
    this.offset.observe([{ ...sample, shares: addScaled(difference(sample.shares, shares), 1, this.base) }]);
    return this.estimateAt(sample.step);
  }

  estimateAt(step: number): Estimate {
    const estimate = combine([
      [1 - SHARED_WEIGHT, this.own.estimateAt(step)],
      [SHARED_WEIGHT, this.offset.estimateAt(step)],
      [SHARED_WEIGHT, this.commonAt(step).estimate],
    ]);
    if (this.base) addScaled(estimate.equilibrium, -SHARED_WEIGHT, this.base);
    return estimate;
  }

  persistence(): Persistence {
    return this.own.persistence();
  }

  private commonAt(step: number): CommonPeriod {
    return this.common.get(step) as CommonPeriod;
  }
}
