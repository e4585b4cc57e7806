import { CompiledFunctional, type Point } from "../functional/compiled.js";
import { formulate } from "../functional/objective.js";
import { difference, dot, split, weightedDot } from "../numerics/vectors.js";
import type { Parameters } from "../problem/spec.js";
import { type Ending, type Run, runDescent } from "./descent.js";

const LARGEST_DATA_WEIGHT = 1e8;
/** The share of the variation in u that the first step may leave unexplained, for exact data. */
const LARGEST_JUMP = 0.25;
/** A firmer descent starts close by. If it needs more steps than both of these, the equations have no solution near the data. */
const PATIENCE = { steps: 60, timesFirst: 5 };

/** How far a minimiser departs from the initial data, as multiples of what their errors allow. */
interface Departure {
  fromNoisyData: number;
  /** Where u0 is held, what the first step leaves unexplained is a departure all the same. */
  inFirstStep: number;
}

export function departure({ functional, fields, residuals }: Point): Departure {
  const { problem, allowance, conditions } = functional.objective;
  if (!allowance) return { fromNoisyData: 0, inFirstStep: 0 };
  const { cells, volume, size, times, timeStep } = problem.grid;
  const rootMeanSquare = (values: Float64Array): number => Math.sqrt(weightedDot(cells, values, values) / volume);
  const spread = (values: Float64Array): number => {
    const mean = dot(cells, values) / volume;
    return rootMeanSquare(values.map((value) => value - mean));
  };
  const ratio = (moved: number, allowed: number): number => (allowed > 0 ? moved / allowed : 0);
  const [u, m] = split(fields, 2).map((field) => split(field, times.length));
  const ofU = ratio(rootMeanSquare(difference(u[0], conditions[0].values)), allowance[0]);
  const ofM = ratio(rootMeanSquare(difference(m[0], problem.m0)), allowance[1]);
  const jump = ratio(
    timeStep * spread(residuals.subarray(0, size)),
    LARGEST_JUMP * Math.max(spread(u[0]), spread(u[1])),
  );
  return { fromNoisyData: Math.max(ofU, ofM), inFirstStep: conditions[0].weight < Infinity ? 0 : jump };
}

/** Undefined if the data are met, or if the parameters that would help are stated or at their limit. */
function firmerParameters(point: Point, stated: Partial<Parameters>): Partial<Parameters> | undefined {
  const { fromNoisyData, inFirstStep } = departure(point);
  const { dataWeight, firstWeight } = point.functional.objective.parameters;
  const factor = (excess: number): number => Math.min(3 * excess ** 2, 100);
  const firmer: Partial<Parameters> = {};
  if (fromNoisyData > 1 && stated.dataWeight === undefined && dataWeight < LARGEST_DATA_WEIGHT) {
    firmer.dataWeight = factor(fromNoisyData) * dataWeight;
  }
  if (inFirstStep > 1 && stated.firstWeight === undefined && firstWeight < 1) {
    firmer.firstWeight = Math.min(1, factor(inFirstStep) * firstWeight);
  }
  return Object.keys(firmer).length > 0 ? firmer : undefined;
}

/**
 * The discrepancy principle: while a minimiser departs too far from the data, holds them more firmly and descends
 * again. Where that fails, the last minimiser stands, and its departure is reported.
 */
export async function applyDiscrepancyPrinciple(first: Ending, stated: Partial<Parameters>, run: Run): Promise<Ending> {
  let [ending, given, spent] = [first, stated, first.iterations];
  while (ending.status === "converged" && spent < run.settings.maxIterations) {
    const firmer = firmerParameters(ending.point, stated);
    if (!firmer) break;
    given = { ...given, ...firmer };
    const { functional, fields } = ending.point;
    const limit = Math.min(
      Math.max(PATIENCE.steps, PATIENCE.timesFirst * first.iterations),
      run.settings.maxIterations - spent - 1,
    );
    const next = await runDescent(new CompiledFunctional(formulate(functional.objective, given)), fields, limit, run);
    spent += 1 + next.iterations;
    if (next.status !== "converged" && next.status !== "cancelled") {
      run.report(ending.point, ending.optimality);
      break;
    }
    ending = next;
  }
  return ending;
}
