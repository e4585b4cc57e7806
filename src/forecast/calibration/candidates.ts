import type { Period } from "../../data/series.js";
import type { Terms } from "../options.js";

/** What a filter makes of an observation far outside its usual errors. */
export type Surprise = "ordinary" | "outlier" | "shock";

/** One hypothesis about how the series moves. Variances are in units of a typical period's sampling noise. */
export interface Candidate {
  /** Variance of the equilibrium's step in one period. */
  wander: number;
  /** Variance of the transient: the departure from the equilibrium. */
  transient: number;
  /** The fraction of the transient that is left after one period. */
  persistence: number;
  /** Variance of the equilibrium's drift per period. */
  drift: number;
  /** Variance of the seasonal effect. */
  season: number;
  /** Variance of a pollster's lean, and of its step in one period. */
  lean: number;
  leanWander: number;
  surprise: Surprise;
  prior: number;
}

export const PERSISTENCES = [0.5, 0.75, 0.9];

/** The fraction of the drift that is left after one period. */
export const DRIFT_PERSISTENCE = 0.8;

const CYCLES: Partial<Record<Period, number>> = { hour: 24, day: 7, month: 12, quarter: 4, "half-year": 2 };

/** The periods in a seasonal cycle; 0 when there is none. */
export function cycleOf(period: Period, { seasonal }: Terms): number {
  return seasonal ? (CYCLES[period] ?? 0) : 0;
}

type Choice = Partial<Candidate>;

const WANDERS: Choice[] = [0.0003, 0.005, 0.04, 0.25, 1.5, 12].map((wander) => ({ wander }));
const SURPRISES: Choice[] = [{ surprise: "ordinary" }, { surprise: "outlier" }, { surprise: "shock" }];
const SEASONS: Choice[] = [{}, { season: 0.1, prior: 0.25 }, { season: 1, prior: 0.25 }];
const DRIFTS: Choice[] = [0.01, 0.3, 10].map((drift) => ({ drift }));
const TRANSIENTS: Choice[] = [
  { prior: 7 },
  ...[0.5, 3, 20].flatMap((transient) => PERSISTENCES.map((persistence) => ({ transient, persistence }))),
];

const PLAIN: Candidate = {
  wander: 0,
  transient: 0,
  persistence: 0,
  drift: 0,
  season: 0,
  lean: 0,
  leanWander: 0,
  surprise: "ordinary",
  prior: 1,
};

const POLL_WANDERS: Choice[] = [0.003, 0.02, 0.1, 0.5, 3].map((wander) => ({ wander }));
const POLL_TRANSIENTS: Choice[] = [{}, { transient: 0.5, persistence: 0.75 }, { transient: 4, persistence: 0.75 }];
const LEANS: Choice[] = [0.5, 4].flatMap((lean) => [0, 0.02].map((leanWander) => ({ lean, leanWander })));

function combinations(choices: Choice[][]): Candidate[] {
  const extend = (candidates: Candidate[], options: Choice[]): Candidate[] =>
    candidates.flatMap((base) =>
      options.map((option) => ({ ...base, ...option, prior: base.prior * (option.prior ?? 1) })),
    );
  return choices.reduce(extend, [PLAIN]);
}

export function candidatesFor(cycle: number, { momentum }: Terms): Candidate[] {
  const movements = momentum ? [...TRANSIENTS, ...DRIFTS] : TRANSIENTS;
  return combinations([WANDERS, movements, SURPRISES, cycle > 0 ? SEASONS : [{}]]);
}

/** A coarser choice, as a filter's work grows with the square of the number of pollsters. */
export function pollCandidatesFor(cycle: number, { momentum }: Terms): Candidate[] {
  const movements = momentum ? [...POLL_TRANSIENTS, ...DRIFTS] : POLL_TRANSIENTS;
  return combinations([POLL_WANDERS, movements, LEANS, cycle > 0 ? SEASONS.slice(0, 2) : [{}]]);
}
