import { pacemaker } from "../../common/pacemaker.js";
import { CompiledFunctional } from "../../functional/compiled.js";
import { scale } from "../../numerics/vectors.js";
import { type Ending, type Run, runDescent } from "../descent.js";
import { type Evidence, evidenceAt } from "./evidence.js";
import { sensitivityAt } from "./sensitivity.js";
import { propose, scoringStep } from "./unknowns.js";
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
}

async function fitFields(functional: CompiledFunctional, start: Float64Array, run: Run): Promise<Fitted> {
  const ending = await runDescent(functional, start, run, ON_THE_WAY);
  return { ending, evidence: evidenceAt(functional.objective, ending.point.fields, functional) };
}

/** Improves the unknowns and the weights in turn, with the fields minimised for each, until neither moves. */
class Ascent {
  private readonly pause: () => Promise<boolean>;
  private readonly blocked = { unknowns: false, weights: false };

  constructor(
    private best: Fitted,
    private readonly run: Run,
    private readonly keepsEquationWeight: boolean = false,
  ) {
    this.pause = pacemaker(run.settings.signal);
  }

  async climb(): Promise<Maximum> {
    for (let round = 0; round < MOST_ROUNDS && (await this.mayGoOn()); round++) {
      const before = this.best;
      await this.stepUnknowns();
      await this.stepWeights();
      if (this.best === before) return { ...before, settled: !this.blocked.unknowns && !this.blocked.weights };
    }
    return { ...this.best, settled: false };
  }

  private async mayGoOn(): Promise<boolean> {
    return this.run.stepsLeft() > 0 && this.pause();
  }

  private async stepUnknowns(): Promise<void> {
    const { evidence } = this.best;
    if (Object.keys(evidence.posterior.point.functional.objective.problem.unknowns).length === 0) return;
    const sensitivity = sensitivityAt(evidence);
    const { move, gain } = await scoringStep(evidence, sensitivity, this.pause);
    this.blocked.unknowns = false;
    for (const length of SHORTER_STEPS) {
      if (length * gain < NEGLIGIBLE_GAIN || !(await this.mayGoOn())) return;
      const { objective, fields } = propose(evidence, sensitivity, scale(move.slice(), length));
      if (await this.attempt("unknowns", new CompiledFunctional(objective), fields)) return;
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
    else if (next.evidence.deviance < this.best.evidence.deviance - NEGLIGIBLE_GAIN / 4) this.best = next;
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
  if (!isSlack || Object.keys(problem.unknowns).length === 0 || !found.settled || run.stepsLeft() <= 0) return found;
  const { deviance, posterior } = reweighted(found.evidence, { equationWeight: FIRMEST });
  if (deviance > found.evidence.deviance + EXACT_GAME.worthTrying) return found;
  const firm = await fitFields(posterior.point.functional, posterior.point.fields, run);
  if (firm.ending.status !== "converged") return found;
  const exact = await new Ascent(firm, run, true).climb();
  return exact.settled && exact.evidence.deviance < found.evidence.deviance + EXACT_GAME.preference ? exact : found;
}
