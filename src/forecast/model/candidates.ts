import { PERIOD_LENGTH } from "../../data/calendar.js";
import type { Period } from "../../data/series.js";
import { type Candidate, type Layout, MIDDLING, persistenceOf, QUICK, SLOW } from "./components.js";

type Choice = Partial<Candidate>;

const PLAIN: Candidate = {
  prior: 1,
  levelVariance: 0,
  transients: [],
  shockRow: undefined,
  trendVariance: 0,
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
    transients: [...base.transients, ...transients],
  });
  return lists.reduce(
    (all: Candidate[], list) => all.flatMap((base) => list.map((each) => extend(base, each))),
    [PLAIN],
  );
}

const walks = (variances: number[], prior = 1): Choice[] =>
  variances.map((levelVariance) => ({ levelVariance, prior }));
/** In place of a walk, steps of the same size that are slowly taken back. */
const swings = (steps: number[], prior: number): Choice[] =>
  steps.map((step) => ({
    prior,
    levelVariance: step / 100,
    transients: [{ row: SLOW, variance: step / (1 - persistenceOf(SLOW) ** 2) }],
  }));
const transients = (row: number, variances: number[]): Choice[] =>
  variances.map((variance) => ({ transients: [{ row, variance }], shockRow: row }));
const trends = (variances: number[], prior: number): Choice[] =>
  variances.map((trendVariance) => ({ trendVariance, prior }));
const houses = (variances: number[], steps: number[]): Choice[] =>
  variances.flatMap((houseVariance) => steps.map((houseStepVariance) => ({ houseVariance, houseStepVariance })));

/** A series, a group's offset from the other groups, or polls. */
export type Subject = "series" | "offset" | "polls";

/** The grid of hypotheses. Variances are in units of the noise, and priors are relative to 1. */
export function candidatesFor(subject: Subject, layout: Layout, period: Period, momentum: boolean): Candidate[] {
  const ifSeasonal = (choices: Choice[]): Choice[] => (layout.cycle > 0 ? choices : []);
  const seasons = [
    {},
    ...ifSeasonal([
      { seasonVariance: 0.08, prior: 0.25 },
      { seasonVariance: 1, prior: 0.5 },
    ]),
  ];
  const drivers = [{}, ...(layout.firstHouse > layout.firstDriver ? [{ usesDrivers: true }] : [])];
  const trending = trends([0.02, 0.3, 5], momentum ? 3 : 0.3);
  if (subject === "offset") {
    const movements = [{ prior: 4 }, ...transients(MIDDLING, [0.4]), ...transients(SLOW, [1])];
    return combinations(walks([0.0003, 0.005, 0.04, 0.25, 1.5, 12]), movements, seasons);
  }
  if (subject === "polls") {
    // House effects drift partly with the calendar, and partly with the data's own pace.
    const pace = Math.sqrt(PERIOD_LENGTH[period] / PERIOD_LENGTH.week);
    const movements = [{}, ...transients(MIDDLING, [0.5]), ...transients(SLOW, [3])];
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
  const brief = [{ prior: 5 }, ...transients(MIDDLING, [0.4, 8])];
  const courses = [
    ...combinations(
      [...walks([0], 2), ...walks([0.0003, 0.005, 0.04, 0.25, 1.5]), ...walks([12], 0.6)],
      [...brief, ...transients(SLOW, [2, 8])],
    ),
    ...combinations(swings([0.04, 0.25, 1.5, 12], 0.5), brief),
    ...combinations(walks([0.005]), [...transients(QUICK, [3]), ...transients(MIDDLING, [2, 40])]),
    ...combinations(walks([0.005, 1.5]), trending),
  ];
  const mostlySeasonal = combinations(walks([0.005, 0.25, 12]), ifSeasonal([{ seasonVariance: 30 }]));
  return combinations([...combinations(courses, seasons), ...mostlySeasonal], drivers);
}
