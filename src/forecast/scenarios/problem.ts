import { addScaled, difference, scale, weightedDot } from "../../numerics/vectors.js";
import { nest } from "../../problem/sample.js";
import type { FunctionSpec, ProblemSpec } from "../../problem/spec.js";
import type { Fields } from "../../solver/types.js";
import { Dynamics } from "../game/dynamics.js";
import type { Game, Path } from "../game/game.js";
import type { Rules, SteadyState } from "./steady.js";

/** The future as people see it at some time. */
export interface Prospect {
  /** The period that has just ended, and its density. */
  period: number;
  density: Float64Array;
  /** The slope of the push that they expect in a period. */
  slopeIn(period: number): number;
  /** Where the changed game will come to rest. */
  end: SteadyState;
}

/**
 * The calibrated game with a condition at the end, and the rewards under which a path is everyone's best reply.
 * A pace above 1 keeps its steady states, as ν and u grow by that factor and rewards by its square.
 */
export class EquilibriumGame {
  /** For each period from the origin on. */
  private readonly rewards: Float64Array[];
  /** What the season and the present add to the steady u. */
  private readonly outlooks: Float64Array[];

  constructor(
    private readonly game: Game,
    readonly path: Path,
    steady: SteadyState,
    private readonly pace = 1,
  ) {
    const { levels, diffusion, interaction } = game;
    const hastened = new Dynamics(levels, pace * diffusion, true);
    const u = path.u.map((value) => scale(value.slice(), pace));
    // People choose at the start of a period, so the path's u of one period is an equilibrium's u at the end of the last.
    this.rewards = path.m.slice(0, -1).map((density, period) => {
      const reward = hastened.rewardFor(u[period], difference(u[period + 1], u[period]));
      if (!interaction) return reward;
      const { strength, shape } = interaction;
      return addScaled(reward, -(pace ** 2) * strength * weightedDot(levels.cells, shape, density), shape);
    });
    this.outlooks = u.slice(1).map((value) => addScaled(value, -pace, steady.u));
  }

  /** The changed game from then on, with one time step for each period. */
  problem({ period: start, density, slopeIn, end }: Prospect): ProblemSpec {
    const { pace } = this;
    const { shape, positions } = this.game.levels;
    const source = this.rewards
      .map((reward, period) => addScaled(reward.slice(), pace ** 2 * slopeIn(period), positions[0]))
      .map((reward) => nest(addScaled(reward, -(pace ** 2), end.discount), shape))
      .slice(start);
    return {
      horizon: source.length - 1,
      grid: { space: shape, time: source.length },
      diffusion: pace * end.rules.diffusion,
      kernel: this.kernel(end.rules),
      source,
      // Beside a level that is all but empty, the least push would otherwise take out more people than there are.
      monotone: true,
      terminal: nest(this.steadyValue(this.outlooks.length - 1, end), shape),
      m0: nest(density, shape),
      parameters: { theta: 1 },
    };
  }

  /**
   * People heading straight for the steady state. A crowd that attracts has other equilibria too, in which all agree to
   * gather somewhere else; the search starts here so as to find this one.
   */
  start({ period: first, density, end }: Prospect): Fields {
    const { levels } = this.game;
    const dynamics = new Dynamics(levels, this.pace * end.rules.diffusion, true);
    const u = this.outlooks.map((_, period) => this.steadyValue(period, end)).slice(first);
    const m = [density];
    for (const value of u.slice(0, -1)) m.push(dynamics.advance(m[m.length - 1], value, 1));
    return { u: u.map((value) => nest(value, levels.shape)), m: m.map((each) => nest(each, levels.shape)) };
  }

  private steadyValue(period: number, { u }: SteadyState): Float64Array {
    return addScaled(this.outlooks[period].slice(), this.pace, u);
  }

  private kernel({ attraction }: Rules): FunctionSpec {
    const { levels, interaction } = this.game;
    if (!interaction && attraction.every((strength) => strength === 0)) return 0;
    const { size, shape, positions } = levels;
    const values = new Float64Array(size ** 2).map((_, entry) => {
      const [x, y] = [Math.floor(entry / size), entry % size];
      const own = interaction ? interaction.strength * interaction.shape[x] * interaction.shape[y] : 0;
      return positions.reduce((sum, at, axis) => sum - attraction[axis] * (at[x] - at[y]) ** 2, own);
    });
    return nest(scale(values, this.pace ** 2), [...shape, ...shape]);
  }
}
