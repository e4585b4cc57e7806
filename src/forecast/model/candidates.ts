import { PERIOD_LENGTH } from "../../data/calendar.js";
import type { Period } from "../../data/series.js";
import { type Candidate, type Layout, persistenceOf, TRANSIENTS, TRENDS } from "./components.js";
import { T } from "./tune.js";

type Choice = Partial<Candidate>;

const [QUICK, MIDDLING, SLOW, SWING] = TRANSIENTS;
const [FADING, STEADY] = TRENDS;

const walks = (variances: number[], prior = 1): Choice[] =>
  variances.map((levelVariance) => ({ levelVariance, prior }));
/** In place of a walk, steps of the same size that are slowly taken back. */
const swings = (steps: number[], prior = 1): Choice[] =>
  steps.map((step) => ({
    prior,
    levelVariance: step / 100,
    transients: [{ row: SWING, variance: step / (1 - persistenceOf(SWING) ** 2) }],
  }));
const transients = (variances: number[], rows: number[], prior = 1): Choice[] =>
  variances.flatMap((variance) => rows.map((row) => ({ prior, transients: [{ row, variance }] })));
const trends = (variances: number[], row: number, prior: number): Choice[] =>
  variances.map((variance) => ({ prior, trend: { row, variance } }));
const houses = (variances: number[], steps: number[]): Choice[] =>
  variances.flatMap((houseVariance) => steps.map((houseStepVariance) => ({ houseVariance, houseStepVariance })));

const PLAIN: Candidate = {
  prior: 1,
  levelVariance: 0,
  transients: [],
  seasonVariance: 0,
  houseVariance: 0,
  houseStepVariance: 0,
  usesDrivers: false,
};

/** Every way to take one choice from each list. */
function combinations(...lists: Choice[][]): Candidate[] {
  const extend = (base: Candidate, { prior = 1, transients = [], ...rest }: Choice): Candidate => ({
    ...base,
    ...rest,
    prior: base.prior * prior,
    transients: [
      ...base.transients,
      ...transients.map(({ row, variance }) => ({
        row,
        variance: variance * (1 + T("tMove", 0) * (base.levelVariance + (base.transients[0]?.variance ?? 0) * 0.05)),
      })),
    ],
  });
  return lists
    .reduce<Candidate[]>((all, list) => all.flatMap((base) => list.map((each) => extend(base, each))), [PLAIN])
    .filter(({ prior }) => prior > 0);
}

/** A series, a group's offset from the other groups, or polls. */
export type Subject = "series" | "offset" | "polls";

export function candidatesFor(subject: Subject, layout: Layout, period: Period, momentum: boolean): Candidate[] {
  const seasons = [
    {},
    ...(layout.cycle > 0
      ? [
          { seasonVariance: T("s1", 0.04), prior: T("ps1", 0.25) },
          { seasonVariance: T("s2", 1), prior: T("ps2", 0.5) },
        ]
      : []),
  ];
  const drivers = [{}, ...(layout.firstHouse > layout.firstDriver ? [{ usesDrivers: true }] : [])];
  const trendPrior = momentum ? 10 : 1;
  const trending = [
    ...trends([0.02, 0.3, 5], STEADY, trendPrior * T("pSteady", 0.3)),
    ...trends([1, 10], FADING, trendPrior * T("pFading", 0)),
  ];
  if (subject === "offset") {
    const movements = [{ prior: 4 }, ...transients([0.5, 3], [QUICK, SLOW])];
    return combinations(walks([0.0003, 0.005, 0.04, 0.25, 1.5, 12]), movements, seasons, drivers);
  }
  if (subject === "polls") {
    // House effects drift partly with the calendar, and partly with the data's own pace.
    const pace = Math.sqrt(PERIOD_LENGTH[period] / PERIOD_LENGTH.week) * T("pace", 1);
    const movements = [{}, ...transients([0.5], [QUICK]), ...transients([3], [SLOW])];
    const courses = [
      ...combinations(walks([0.002, 0.015, 0.1, 0.7, 5]), movements),
      ...combinations(walks([0.015]), trending.slice(0, 2)),
    ];
    const effects = [
      ...houses([0.3], [0.02 * pace]),
      ...houses([1.2, 5], [0, 0.06 * pace]),
      ...houses([25, 150], [0.01 * pace]),
    ];
    return combinations(courses, effects, seasons.slice(0, 2), drivers);
  }
  const levels = [
    ...walks([0], T("p0", 2)),
    ...walks([0.0003], T("p00", 1)),
    ...walks([0.005, 0.04, 0.25, 1.5]),
    ...walks([T("w12", 12)], T("p12", 0.6)),
    ...swings([0.04, 0.25, 1.5, T("sw12", 12)], T("pSwing", 0.5)),
  ];
  const movements = [
    { prior: T("pNone", 5) },
    ...transients([T("q1", 1), T("q2", 8)], [QUICK], T("pQ", 0)),
    ...transients([T("m1", 1), T("m2", 8)], [MIDDLING], T("pM", 1)),
    ...transients([T("l1", 2), T("l2", 8)], [SLOW], T("pS", 1)),
  ];
  const courses = [
    ...combinations(levels.slice(0, 7), movements),
    ...combinations(levels.slice(7), movements.slice(0, T("swm", 5))),
    ...combinations(walks([0.005, 1.5]), trending),
  ];
  const strong =
    layout.cycle > 0
      ? combinations(walks([0.005, 0.25, 12]), [{ seasonVariance: T("s3", 30), prior: T("ps3", 1) }])
      : [];
  return combinations([...combinations(courses, seasons), ...strong], drivers);
}
