import { addScaled, dot } from "../../numerics/vectors.js";
import { Dynamics, slowMode } from "../game/dynamics.js";
import { densityOf, type Game, sharesOf } from "../game/game.js";
import type { Levels } from "../levels.js";

/** What a scenario changes in the calibrated game. */
export interface Rules {
  diffusion: number;
  /** κ for each axis, in the kernel −Σ κ (x − y)². */
  attraction: number[];
  /** The reward for each unit of sentiment on the first axis. */
  slope: number;
}

/** Where a game comes to rest, its seasons aside. */
export interface SteadyState {
  rules: Rules;
  u: Float64Array;
  shares: Float64Array;
  /** What is taken off the reward at each level. */
  discount: Float64Array;
}

/** A level is sparse if it holds less than this part of an even share. */
const SPARSE = 0.5;

/** The calibrated game's steady state, and those of changed games under the same rewards. */
export class SteadyGame {
  readonly levels: Levels;
  readonly unchanged: SteadyState;
  /** The kernels feel the crowd only through its averages of these: each axis, then any shape of the game's own kernel. */
  private readonly features: Float64Array[];
  private readonly density: Float64Array;
  private readonly reward: Float64Array;
  private readonly mixing: number;

  /** `target` holds the shares at which the unchanged game rests. */
  constructor(
    private readonly game: Game,
    target: Float64Array,
  ) {
    const { levels, diffusion, interaction } = game;
    const density = densityOf(levels, target);
    const u = new Dynamics(levels, diffusion).valueFor(density);
    // On two axes this u can ask for a rate just below 0, so the monotone game rests a hair from the target.
    const dynamics = new Dynamics(levels, diffusion, true);
    this.levels = levels;
    this.features = [...levels.positions, ...(interaction ? [interaction.shape] : [])];
    this.reward = dynamics.rewardFor(u, new Float64Array(levels.size));
    this.density = dynamics.rest(this.reward, u, density).m;
    this.mixing = slowMode(levels, density).rate;
    const rules = { diffusion, attraction: levels.shape.map(() => 0), slope: 0 };
    this.unchanged = { rules, u, shares: sharesOf(levels, this.density), discount: new Float64Array(levels.size) };
  }

  /** About the slope of reward that moves the mean by 1: the square of the rate at which a departure fades. */
  rewardUnit({ diffusion }: Rules): number {
    return (diffusion * this.mixing) ** 2;
  }

  averages({ shares }: SteadyState): number[] {
    return this.features.map((feature) => dot(feature, shares));
  }

  /** Where people settle who expect the crowd to have these averages. It is an equilibrium if it then has them. */
  response(rules: Rules, averages: number[], guess: Float64Array): SteadyState {
    const { levels, interaction } = this.game;
    const reward = addScaled(this.reward.slice(), rules.slope, levels.positions[0]);
    const discount = this.discountFor(rules);
    addScaled(reward, -1, discount);
    for (const [axis, position] of levels.positions.entries()) {
      const squares = position.map((x) => (x - averages[axis]) ** 2);
      addScaled(reward, -rules.attraction[axis], squares);
    }
    if (interaction) {
      const departure = averages[averages.length - 1] - dot(interaction.shape, this.unchanged.shares);
      addScaled(reward, interaction.strength * departure, interaction.shape);
    }
    const { u, m } = new Dynamics(levels, rules.diffusion, true).rest(reward, guess, this.density);
    return { rules, u, shares: sharesOf(levels, m), discount };
  }

  /**
   * A few people beside emptier levels imply a large reward, for which a calmer crowd would leave everywhere else.
   * So a sparse level's reward falls with ν², which keeps its pull as it was.
   */
  private discountFor({ diffusion }: Rules): Float64Array {
    const calm = Math.max(0, 1 - (diffusion / this.game.diffusion) ** 2);
    const sparseness = (share: number): number => Math.max(0, 1 - (share * this.levels.size) / SPARSE);
    return this.reward.map((reward, level) => calm * sparseness(this.unchanged.shares[level]) * Math.max(0, reward));
  }
}
