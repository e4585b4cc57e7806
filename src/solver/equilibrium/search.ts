import { pacemaker } from "../../common/pacemaker.js";
import { attainable } from "../../functional/blocks.js";
import { CompiledFunctional, type Point } from "../../functional/compiled.js";
import { startingFields } from "../../functional/start.js";
import { norm } from "../../numerics/vectors.js";
import { withExtraDiffusion } from "../../problem/problem.js";
import { halfWidth } from "../../problem/units.js";
import type { Ending, Run, Stage } from "../descent.js";
import { runDescent } from "../descent.js";
import { Projection } from "../projection.js";
import { fixedPoint } from "./fixed-point.js";

/** The first sweeps give way to Newton's method early. The second ones are for where that fails. */
const EFFORTS = { brief: { mostSweeps: 60, patience: 8 }, dogged: { mostSweeps: 400, patience: 60 } };
/** Newton's steps for one attempt, and the attempts for a continuation. */
const MOST = { steps: 40, stages: 24 };
/** The factor by which the added diffusion falls, at first and at the least. */
const STRIDE = { first: 4, least: 1.2 };
/** An attempt is given up if J has not fallen to this share in so many steps. */
const CREEPING = { share: 0.7, steps: 5 };

/** The outcome of a search, and the sweeps that led to it. */
export interface Search {
  ending: Ending;
  sweeps: number;
}

function creepWatch(): (point: Point) => string | undefined {
  const values: number[] = [];
  return ({ J }) =>
    values.push(J) > CREEPING.steps && J > CREEPING.share * values[values.length - 1 - CREEPING.steps]
      ? "creeping"
      : undefined;
}

/** Finds the fields at which all of a problem's equations hold, by ever slower means. */
export class EquilibriumSearch {
  private sweeps = 0;
  private reference?: number;
  private firstJ?: number;

  constructor(
    private readonly functional: CompiledFunctional,
    private readonly run: Run,
  ) {}

  /** The fixed point of the marches, as far as it is reached. */
  async sweep(start: Float64Array, effort: keyof typeof EFFORTS = "brief"): Promise<Float64Array> {
    const { functional, run } = this;
    const projection = new Projection(functional.objective, false);
    const first = projection.project(start.slice());
    const pause = pacemaker(run.settings.signal);
    const enough = attainable(functional.objective.problem) ** 2 / 40;
    const report = async (fields: Float64Array): Promise<boolean> => {
      this.sweeps++;
      if (!run.reportSweep && enough === 0) return pause();
      const point = functional.at(fields);
      this.firstJ ??= point.J;
      if (run.reportSweep) this.reference ??= norm(point.gradient());
      run.reportSweep?.(point, Math.sqrt(point.J / (this.firstJ || 1)));
      return (await pause()) && !(point.J < enough);
    };
    if (!(await report(first))) return first;
    const tolerance = 3e-3 * Math.sqrt(run.settings.tolerance);
    return (await fixedPoint(functional, first, { ...EFFORTS[effort], tolerance }, report)).fields;
  }

  descend(start: Float64Array, stage: Stage = {}): Promise<Search> {
    return this.descendOn(this.functional, start, { ...stage, reference: this.reference });
  }

  /** With `dogged`, the slow means are tried too. */
  async find(guess: Float64Array | undefined, dogged: boolean): Promise<Search> {
    const cold = startingFields(this.functional.objective);
    const attempts = [
      async () => this.attempt(await this.sweep(guess ?? cold)),
      () => this.follow(cold),
      async () => (dogged ? this.attempt(await this.sweep(cold, "dogged")) : undefined),
    ];
    let best: Search | undefined;
    for (const attempt of attempts) {
      const found = await attempt();
      if (found && (isSettled(found) || !(best && best.ending.point.J <= found.ending.point.J))) best = found;
      if (found && isSettled(found)) break;
    }
    const { ending } = best as Search;
    if (isSettled(best as Search)) return { ending, sweeps: this.sweeps };
    const status =
      this.run.stepsLeft() <= 0 ? "iteration-limit" : Number.isFinite(ending.point.J) ? "stalled" : "diverged";
    return { ending: { ...ending, status, reason: undefined }, sweeps: this.sweeps };
  }

  private attempt(start: Float64Array): Promise<Search> {
    return this.descend(start, { mostSteps: MOST.steps, hopeless: creepWatch() });
  }

  private async descendOn(functional: CompiledFunctional, start: Float64Array, stage: Stage): Promise<Search> {
    return { ending: await runDescent(functional, start, this.run, stage), sweeps: this.sweeps };
  }

  /** Continuation: the equilibrium is followed from a game with more diffusion, which weakens every coupling. */
  private async follow(cold: Float64Array): Promise<Search | undefined> {
    const { objective } = this.functional;
    const { grid, populations } = objective.problem;
    // Against more diffusion, faint tails are only harder to reach.
    if (attainable(objective.problem) > 0) return undefined;
    const natural = halfWidth(grid) ** 2 / grid.horizon;
    const negligible = Math.max(
      1e-4 * natural,
      Math.min(...populations.map(({ diffusion }) => diffusion)) / STRIDE.first,
    );
    let [fields, reached, stride] = [cold, Number.POSITIVE_INFINITY, STRIDE.first];
    for (let stage = 0, extra = 2 * natural; stage < MOST.stages && this.run.stepsLeft() > 0; stage++) {
      const eased = (): CompiledFunctional =>
        new CompiledFunctional({ ...objective, problem: withExtraDiffusion(objective.problem, extra) });
      const found = await (extra === 0
        ? this.attempt(fields)
        : this.descendOn(eased(), fields, { mostSteps: MOST.steps, hopeless: creepWatch(), tolerance: 1e-2 }));
      if (found.ending.status === "cancelled") return this.attempt(fields);
      if (found.ending.status === "converged" && extra === 0) return found;
      if (found.ending.status === "converged") [fields, reached] = [found.ending.point.fields, extra];
      else if (reached < Infinity) stride = Math.sqrt(stride);
      if (stride < STRIDE.least || (reached === Infinity && stage > 1)) break;
      if (reached === Infinity) extra *= STRIDE.first;
      else extra = reached <= negligible && extra > 0 ? 0 : reached / stride;
    }
    return undefined;
  }
}

function isSettled({ ending: { status } }: Search): boolean {
  return status === "converged" || status === "cancelled";
}
