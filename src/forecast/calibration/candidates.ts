import { PERIOD_LENGTH } from "../../data/calendar.js";
import type { Period } from "../../data/series.js";
import type { Terms } from "../options.js";
import { PERSISTENCES } from "./state.js";

/** What a filter makes of an observation far outside its usual errors. */
export type Surprise = "ordinary" | "outlier" | "shock";

/** One hypothesis about how the series moves. Variances are in units of a typical sample's noise. */
export interface Candidate {
  /** The equilibrium is a random walk plus a slow swing. These are the variances of their steps in one period. */
  wander: number;
  swing: number;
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

const CYCLES: Partial<Record<Period, number>> = { hour: 24, day: 7, month: 12, quarter: 4, "half-year": 2 };

/** The periods in a seasonal cycle; 0 when there is none. */
export function cycleOf(period: Period, { seasonal }: Terms): number {
  return seasonal ? (CYCLES[period] ?? 0) : 0;
}

type Choice = Partial<Candidate>;

const walks = (wanders: number[]): Choice[] => wanders.map((wander) => ({ wander }));
const swings = (steps: number[]): Choice[] => steps.map((swing) => ({ swing, wander: swing / 100 }));
const transients = (variances: number[], persistences: number[]): Choice[] =>
  variances.flatMap((transient) => persistences.map((persistence) => ({ transient, persistence })));
const leans = (variances: number[], steps: number[]): Choice[] =>
  variances.flatMap((lean) => steps.map((leanWander) => ({ lean, leanWander })));

const SEASONS: Choice[] = [{}, { season: 0.1, prior: 0.25 }, { season: 1, prior: 0.25 }];
const DRIFTS: Choice[] = [0.01, 0.3, 10].map((drift) => ({ drift }));

/** The choices whose every combination is a candidate. */
interface Menu {
  equilibria: Choice[];
  movements: Choice[];
  surprises: Surprise[];
  seasons: Choice[];
  leans?: Choice[];
}

const MENUS = {
  series: {
    equilibria: [
      ...walks([0.0003, 0.005, 0.04, 0.25, 1.5]),
      { wander: 12, prior: 0.3 },
      ...swings([0.04, 0.25, 1.5, 12]),
    ],
    movements: [{ prior: 7 }, ...transients([1, 8], PERSISTENCES)],
    surprises: ["ordinary", "outlier", "shock"],
    seasons: SEASONS,
  },
  /** A group's offset from the others. */
  offset: {
    equilibria: walks([0.0003, 0.005, 0.04, 0.25, 1.5, 12]),
    movements: [{ prior: 4 }, ...transients([0.5, 3], [0.5, 0.9])],
    surprises: ["ordinary", "shock"],
    seasons: SEASONS,
  },
  /** Coarser, as a filter's work grows with the square of the number of pollsters. */
  polls: {
    equilibria: walks([0.002, 0.015, 0.1, 0.7, 5]),
    movements: [{}, ...transients([0.5], [0.5]), ...transients([3], [0.9])],
    surprises: ["outlier"],
    seasons: SEASONS.slice(0, 2),
    leans: [...leans([0.3], [0.02]), ...leans([1.2, 5], [0, 0.06]), ...leans([25, 150], [0.01])],
  },
} satisfies Record<string, Menu>;

export type Subject = keyof typeof MENUS;

export const PLAIN: Candidate = {
  wander: 0,
  swing: 0,
  transient: 0,
  persistence: 0,
  drift: 0,
  season: 0,
  lean: 0,
  leanWander: 0,
  surprise: "ordinary",
  prior: 1,
};

export function candidatesFor(subject: Subject, period: Period, terms: Terms): Candidate[] {
  const { equilibria, movements, surprises, seasons, leans = [{}] }: Menu = MENUS[subject];
  // The menu is for weeks. Leans wander partly with the calendar, and partly with the data's own pace.
  const pace = Math.sqrt(PERIOD_LENGTH[period] / PERIOD_LENGTH.week);
  const choices: Choice[][] = [
    equilibria,
    terms.momentum ? [...movements, ...DRIFTS] : movements,
    surprises.map((surprise) => ({ surprise })),
    cycleOf(period, terms) > 0 ? seasons : [{}],
    leans.map(({ lean = 0, leanWander = 0 }) => ({ lean, leanWander: pace * leanWander })),
  ];
  const extend = (candidates: Candidate[], options: Choice[]): Candidate[] =>
    candidates.flatMap((base) =>
      options.map((option) => ({ ...base, ...option, prior: base.prior * (option.prior ?? 1) })),
    );
  return choices.reduce(extend, [PLAIN]);
}
