import { pacemaker } from "../../common/pacemaker.js";
import { CompiledFunctional } from "../../functional/compiled.js";
import { scale, weightedDot } from "../../numerics/vectors.js";
import { type Ending, type Run, runDescent } from "../descent.js";
import { type Evidence, evidenceAt } from "./evidence.js";
import { choosePrecisions } from "./priors.js";
import { propose, scoringStep } from "./scoring.js";
import { sensitivityAt } from "./sensitivity.js";

import { FIRMEST, improveWeights, reweighted } from "./weights.js";

/** The descents on the way need only a J that is right to a small part of one unit of χ². */
const ON_THE_WAY = { tolerance: 1e-5, mostSteps: 25, warm: true };
const MOST_ROUNDS = 30;
/** A step of the unknowns that promises less than this, in deviance, is under a third of a standard error. */
const NEGLIGIBLE_GAIN = 0.1;
const SHORTER_STEPS = [1, 0.3, 0.1];
/** In deviance: how far behind an exact game may be to be tried, and to be preferred as the simpler account. */
const EXACT_GAME = { worthTrying: 100, preference: 5 };

/** A minimiser, and the evidence for its weights and unknowns. */
interface Fitted {
  ending: Ending;
  evidence: Evidence;
}

export interface Maximum extends Fitted {
  /** False if the search ran out of steps, or wanted to go where the fields could not be fitted. */
  settled: boolean;
  /** The prior on the unknown functions' waves. */
  precisions: Float64Array;
}

async function fitFields(functional: CompiledFunctional, start: Float64Array, run: Run): Promise<Fitted> {
  const ending = await runDescent(functional, start, run, ON_THE_WAY);
  return { ending, evidence: evidenceAt(functional.objective, ending.point.fields, functional) };
}

/** The deviance, with what the prior makes of the unknown functions. */
function scoreOf({ deviance, posterior }: Evidence, precisions: Float64Array): number {
  const { values } = posterior.point.functional.objective.problem.unknowns;
  return deviance + weightedDot(precisions, values, values);
}

/** Improves the unknowns and the weights in turn, with the fields minimised for each, until neither moves. */
class Ascent {
  private readonly pause: () => Promise<boolean>;
  private precisions: Float64Array;
  private readonly blocked = { unknowns: false, weights: false };

  constructor(
    private best: Fitted,
    private readonly run: Run,
    private readonly keepsEquationWeight: boolean = false,
  ) {
    this.pause = pacemaker(run.settings.signal);
    this.precisions = best.ending.point.functional.objective.problem.unknowns.values.map(() => 0);
  }

  async climb(): Promise<Maximum> {
    for (let round = 0; round < MOST_ROUNDS && (await this.mayGoOn()); round++) {
      const before = this.best;
      await this.stepUnknowns();
      await this.stepWeights();
      if (this.best === before)
        return { ...before, precisions: this.precisions, settled: !this.blocked.unknowns && !this.blocked.weights };
    }
    return { ...this.best, precisions: this.precisions, settled: false };
  }

  private async mayGoOn(): Promise<boolean> {
    return this.run.stepsLeft() > 0 && this.pause();
  }

  private async stepUnknowns(): Promise<void> {
    const { evidence } = this.best;
    if (this.precisions.length === 0) return;
    const { functional } = evidence.posterior.point;
    const sensitivity = sensitivityAt(evidence);
    this.precisions = choosePrecisions(sensitivity, functional.objective.problem);
    const { move, gain } = await scoringStep(evidence, sensitivity, this.precisions, this.pause);
    this.blocked.unknowns = false;
    for (const length of SHORTER_STEPS) {
      if (length * gain < NEGLIGIBLE_GAIN || !(await this.mayGoOn())) return;
      const { objective, fields } = propose(evidence, sensitivity, scale(move.slice(), length));
      if (await this.attempt("unknowns", new CompiledFunctional(objective, functional), fields)) return;
    }
  }

  private async stepWeights(): Promise<void> {
    const fixed = this.keepsEquationWeight || this.blocked.weights ? "equationWeight" : undefined;
    const { posterior } = await improveWeights(this.best.evidence, this.pause, fixed);
    if (posterior === this.best.evidence.posterior || !(await this.mayGoOn())) return;
    await this.attempt("weights", posterior.point.functional, posterior.point.fields);
  }

  /** Fits the fields, and says whether that is the best so far. The evidence means nothing away from a minimiser. */
  private async attempt(
    moved: "unknowns" | "weights",
    functional: CompiledFunctional,
    start: Float64Array,
  ): Promise<boolean> {
    const next = await fitFields(functional, start, this.run);
    if (next.ending.status !== "converged") this.blocked[moved] = true;
    else if (
      scoreOf(next.evidence, this.precisions) <
      scoreOf(this.best.evidence, this.precisions) - NEGLIGIBLE_GAIN / 4
    )
      this.best = next;
    return this.best === next;
  }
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
  const found = await new Ascent(await fitFields(functional, start, run), run).climb();
  const { problem, parameters } = found.ending.point.functional.objective;
  const isSlack =
    problem.spec.parameters?.equationWeight === undefined && (parameters.equationWeight as number) < FIRMEST / 30;
  if (!isSlack || problem.unknowns.values.length === 0 || !found.settled || run.stepsLeft() <= 0) return found;
  const { deviance, posterior } = reweighted(found.evidence, { equationWeight: FIRMEST });
  if (deviance > found.evidence.deviance + EXACT_GAME.worthTrying) return found;
  const firm = await fitFields(posterior.point.functional, posterior.point.fields, run);
  if (firm.ending.status !== "converged") return found;
  const exact = await new Ascent(firm, run, true).climb();
  const [ofExact, ofFound] = [exact, found].map(({ evidence }) => scoreOf(evidence, exact.precisions));
  return exact.settled && ofExact < ofFound + EXACT_GAME.preference ? exact : found;
}
