import { pacemaker } from "../../common/pacemaker.js";
import { CompiledFunctional } from "../../functional/compiled.js";
import { scale } from "../../numerics/vectors.js";
import { type Ending, type Run, runDescent } from "../descent.js";
import { type Evidence, evidenceAt } from "./evidence.js";
import { sensitivityAt } from "./sensitivity.js";
import { propose, scoringStep } from "./unknowns.js";
import { FIRMEST, improveWeights, reweighted, type Weight } from "./weights.js";

/** The descents on the way need only a J that is right to a small part of one unit of χ². */
const ON_THE_WAY = { tolerance: 1e-5, mostSteps: 40, warm: true };
const MOST_ROUNDS = 30;
/** A step of the unknowns that promises less than this, in deviance, is under a third of a standard error. */
const NEGLIGIBLE_GAIN = 0.1;
/** In deviance: how far behind an exact game may be to be tried, and to be preferred as the simpler account. */
const EXACT_GAME = { worthTrying: 100, preference: 5 };
const SHORTER_STEPS = [1, 0.3, 0.1];

/** A minimiser, and the evidence for its weights and unknowns. */
export interface Fitted {
  ending: Ending;
  evidence: Evidence;
}

export type Maximum = Fitted & { settled: boolean };

async function fitFields(functional: CompiledFunctional, start: Float64Array, run: Run): Promise<Fitted> {
  const ending = await runDescent(functional, start, run, ON_THE_WAY);
  return { ending, evidence: evidenceAt(functional.objective, ending.point.fields, functional) };
}

/** Undefined if no step of the unknowns is worth taking. */
async function stepUnknowns(
  { evidence }: Fitted,
  run: Run,
  pause: () => Promise<boolean>,
): Promise<Fitted | undefined> {
  if (Object.keys(evidence.posterior.point.functional.objective.problem.unknowns).length === 0) return undefined;
  const sensitivity = sensitivityAt(evidence);
  const { move, gain } = await scoringStep(evidence, sensitivity, pause);
  for (const length of SHORTER_STEPS) {
    if (length * gain < NEGLIGIBLE_GAIN || run.stepsLeft() <= 0 || !(await pause())) break;
    const { objective, fields } = propose(evidence, sensitivity, scale(move.slice(), length));
    const next = await fitFields(new CompiledFunctional(objective), fields, run);
    if (next.evidence.deviance < evidence.deviance - NEGLIGIBLE_GAIN / 4) return next;
  }
  return undefined;
}

/** Improves the weights and the unknowns in turn, with the fields minimised for each, until neither moves. */
async function climb(start: Fitted, run: Run, fixed?: Weight): Promise<Maximum> {
  const pause = pacemaker(run.settings.signal);
  let fitted = start;
  for (let round = 0; round < MOST_ROUNDS && run.stepsLeft() > 0 && (await pause()); round++) {
    const before = fitted;
    fitted = (await stepUnknowns(fitted, run, pause)) ?? fitted;
    const { posterior } = await improveWeights(fitted.evidence, pause, fixed);
    if (posterior !== fitted.evidence.posterior && run.stepsLeft() > 0) {
      const next = await fitFields(posterior.point.functional, posterior.point.fields, run);
      if (next.evidence.deviance < fitted.evidence.deviance) fitted = next;
    }
    if (fitted === before) return { ...fitted, settled: true };
  }
  return { ...fitted, settled: false };
}

/**
 * The weights and unknowns of the greatest marginal likelihood. Slack equations with a large ν can pass for noise, and
 * make a local maximum, so where the game might be exact that is tried too.
 */
export async function maximiseEvidence(
  functional: CompiledFunctional,
  start: Float64Array,
  run: Run,
): Promise<Maximum> {
  const found = await climb(await fitFields(functional, start, run), run);
  const { problem, parameters } = found.ending.point.functional.objective;
  const isSlack =
    problem.spec.parameters?.equationWeight === undefined && (parameters.equationWeight as number) < FIRMEST / 30;
  if (!isSlack || Object.keys(problem.unknowns).length === 0 || !found.settled || run.stepsLeft() <= 0) return found;
  const { deviance, posterior } = reweighted(found.evidence, { equationWeight: FIRMEST });
  if (deviance > found.evidence.deviance + EXACT_GAME.worthTrying) return found;
  const exact = await climb(
    await fitFields(posterior.point.functional, posterior.point.fields, run),
    run,
    "equationWeight",
  );
  return exact.settled && exact.evidence.deviance < found.evidence.deviance + EXACT_GAME.preference ? exact : found;
}
