import { formulate } from "../../functional/objective.js";
import type { Parameters } from "../../problem/spec.js";
import { type Evidence, evidenceAt } from "./evidence.js";

/**
 * Each weight's range and the stride of its search, as powers of ten. The firmest equations are as good as the grid, and
 * surveys count for no more than their size.
 */
const WEIGHTS = {
  equationWeight: { least: -1, most: 7, stride: 1 },
  alpha: { least: -3, most: 5, stride: 1 },
  dataWeight: { least: -6, most: 0, stride: 0.1 },
} as const;
type Weight = keyof typeof WEIGHTS;

export const FIRMEST = 10 ** WEIGHTS.equationWeight.most;

/** A change of deviance that is not worth a change of weight. */
const NEGLIGIBLE = 0.5;
/** The evidence is that of the equations linearised, so one round goes no further than this many powers of ten. */
const REACH = 2;

export function reweighted({ posterior: { point } }: Evidence, changes: Partial<Parameters>): Evidence {
  const { objective } = point.functional;
  return evidenceAt(formulate(objective, { ...objective.parameters, ...changes }), point.fields, point.functional);
}

/** Walks downhill in strides, and then tries the lowest point of the parabola through the last three. */
function improve(start: Evidence, name: Weight): Evidence {
  const { least, most, stride } = WEIGHTS[name];
  const origin = Math.log10(start.posterior.point.functional.objective.parameters[name] as number);
  const [low, high] = [Math.max(least, origin - REACH), Math.min(most, origin + REACH)];
  const at = (power: number): { power: number; evidence: Evidence } => ({
    power,
    evidence: reweighted(start, { [name]: 10 ** power }),
  });
  let best = { power: origin, evidence: start };
  const sides: (typeof best | undefined)[] = [];
  for (const [side, direction] of [1, -1].entries()) {
    for (let length = stride; !sides[side]; length *= 2) {
      const power = Math.min(Math.max(best.power + direction * length, low), high);
      if (Math.abs(power - best.power) < 0.01 * stride) break;
      const next = at(power);
      if (next.evidence.deviance < best.evidence.deviance) [sides[1 - side], best] = [best, next];
      else sides[side] = next;
    }
  }
  const [above, below] = sides;
  if (above && below) {
    const [a, b] = [above, below].map(({ power }) => power - best.power);
    const [riseA, riseB] = [above, below].map(({ evidence }) => evidence.deviance - best.evidence.deviance);
    const curvature = (riseA / a - riseB / b) / (a - b);
    const shift = (a - riseA / (a * curvature)) / 2;
    const vertex = curvature * shift ** 2 > NEGLIGIBLE ? at(best.power + shift) : best;
    if (vertex.evidence.deviance < best.evidence.deviance) best = vertex;
  }
  return best.evidence.deviance < start.deviance - NEGLIGIBLE ? best.evidence : start;
}

/** One round of search for the weights of the greatest marginal likelihood. Those that are stated or `fixed` stay. */
export async function improveWeights(
  start: Evidence,
  pause: () => Promise<boolean>,
  fixed?: Weight,
): Promise<Evidence> {
  const stated = start.posterior.point.functional.objective.problem.spec.parameters ?? {};
  let evidence = start;
  for (const name of Object.keys(WEIGHTS) as Weight[]) {
    if (stated[name] === undefined && name !== fixed && (await pause())) evidence = improve(evidence, name);
  }
  return evidence;
}
