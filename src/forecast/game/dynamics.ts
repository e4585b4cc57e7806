import { lazily } from "../../common/lazily.js";
import { CompiledFunctional } from "../../functional/compiled.js";
import type { Role } from "../../functional/fields.js";
import { equationIn, M, U } from "../../functional/fields.js";
import { createObjective } from "../../functional/objective.js";
import type { Stencil } from "../../numerics/stencil.js";
import { diagonalAt } from "../../numerics/stencil.js";
import type { Factoring } from "../../numerics/stencil-solver.js";
import { directFactoring } from "../../numerics/stencil-solver.js";
import { addScaled, dot, scale, sum, weightedDot } from "../../numerics/vectors.js";
import { RestingGame } from "../../solver/equilibrium/resting-game.js";
import type { Levels } from "../levels.js";

/** The slowest way in which a departure from a steady state fades. */
export interface Mode {
  /** The departure is m̄ · shape. Under m̄, shape has mean 0 and variance 1. */
  shape: Float64Array;
  /** How fast it fades at unit diffusion. */
  rate: number;
}

/** The equations' local terms at one time, and their derivatives, for ν = 1, r = −1 and no reward. */
class UnitEquations {
  readonly factoring: Factoring;
  readonly resting: () => RestingGame;
  private readonly functional: CompiledFunctional;

  constructor(shape: number[], monotone: boolean) {
    const game = { horizon: 1, grid: { space: shape, time: 2 }, kernel: 0, monotone, terminal: 0, m0: 1 };
    this.functional = new CompiledFunctional(createObjective({ ...game, parameters: { theta: 1 } }));
    this.resting = lazily(
      () => new RestingGame({ grid: { space: shape }, kernel: 0, monotone, m0: 2 ** -shape.length }),
    );
    this.factoring = directFactoring(this.functional.objective.problem.grid);
  }

  value(equation: Role, fields: Float64Array[]): Float64Array {
    const residuals = this.functional.residuals(this.steady(fields), equation);
    return equationIn(residuals, equation, this.functional.objective.problem.grid);
  }

  derivative(equation: Role, by: Role, fields: Float64Array[]): Stencil {
    const given = this.functional.argumentsAt(this.steady(fields));
    return this.functional.local().jacobian(given, equation === by ? by : undefined)[equation][by];
  }

  private steady([u, m]: Float64Array[]): Float64Array {
    const state = new Float64Array(4 * u.length);
    for (const [i, field] of [u, u, m, m].entries()) state.set(field, i * u.length);
    return state;
  }
}

/** The equations last used, plain and monotone: a backtest asks for the same ones at every origin. */
const latest = new Map<boolean, { key: string; equations: UnitEquations }>();

function unitEquations({ shape }: Levels, monotone: boolean): UnitEquations {
  const known = latest.get(monotone);
  if (known?.key === `${shape}`) return known.equations;
  const equations = new UnitEquations(shape, monotone);
  latest.set(monotone, { key: `${shape}`, equations });
  return equations;
}

/** Beside this multiple of a matrix, the identity is lost in rounding. */
const OUTWEIGHING = 2 ** 200;

/**
 * The solver's two equations for r = −1 and backward Euler, solved for one unknown at a time. Their local terms at the
 * diffusion ν are those at 1 for u / ν, times ν² in L1 and ν in L2.
 */
export class Dynamics {
  private readonly equations: UnitEquations;

  constructor(
    private readonly levels: Levels,
    private readonly diffusion: number,
    monotone = false,
  ) {
    this.equations = unitEquations(levels, monotone);
  }

  /** L2 = 0 for m: the density a time step later, under the value function of that step. */
  advance(m: Float64Array, u: Float64Array, timeStep: number): Float64Array {
    return this.solveInto(m.slice(), this.densityBy(M, this.atUnitDiffusion(u), m), this.diffusion * timeStep);
  }

  /** L2 = 0 for u: the value function, of mean 0, under which the density m changes at the given rate (0 if none). */
  valueFor(m: Float64Array, change?: Float64Array): Float64Array {
    const { cells, size } = this.levels;
    const flat = new Float64Array(size);
    const matrix = this.densityBy(U, flat, m);
    // u is fixed only up to a constant, so hold it at one node.
    (diagonalAt(matrix, 0, 0) as Float64Array)[m.indexOf(Math.max(...m))] *= 2;
    const right = addScaled(scale(this.equations.value(M, [flat, m]), this.diffusion), 1, change ?? flat);
    const u = scale(this.solveInto(right, matrix, -OUTWEIGHING), OUTWEIGHING);
    const mean = dot(cells, u) / sum(cells);
    return u.map((value) => value - mean);
  }

  /** L1 = 0 for s: the running reward under which u changes at the given rate, leaving the kernel aside. */
  rewardFor(u: Float64Array, change: Float64Array): Float64Array {
    const local = this.equations.value(U, [this.atUnitDiffusion(u), new Float64Array(u.length)]);
    return addScaled(scale(local, -(this.diffusion ** 2)), -1, change);
  }

  /** The game at rest under a reward, found from fields that are near it. */
  rest(reward: Float64Array, u: Float64Array, m: Float64Array): { u: Float64Array; m: Float64Array } {
    const [value, density] = this.equations
      .resting()
      .under(scale(reward.slice(), this.diffusion ** -2), [this.atUnitDiffusion(u), m]);
    // Rounding can leave a level that is all but empty below zero.
    return { u: scale(value, this.diffusion), m: density.map((each) => Math.max(each, 0)) };
  }

  private atUnitDiffusion(u: Float64Array): Float64Array {
    return scale(u.slice(), 1 / this.diffusion);
  }

  private densityBy(field: Role, u: Float64Array, m: Float64Array): Stencil {
    return this.equations.derivative(M, field, [u, m]);
  }

  /** (1 + factor · matrix)⁻¹ b, in the place of b. */
  private solveInto(b: Float64Array, matrix: Stencil, factor: number): Float64Array {
    this.equations.factoring(matrix, factor, Number.NEGATIVE_INFINITY)?.solve(b);
    return b;
  }
}

const MODE_ITERATIONS = 2;

/** The mode that carries a shift of the mean. Stopping the inverse iteration early keeps it off near-empty tails. */
export function slowMode(levels: Levels, m: Float64Array): Mode {
  const dynamics = new Dynamics(levels, 1);
  const u = dynamics.valueFor(m);
  const shares = m.map((density, node) => density * levels.cells[node]);
  const standardise = (field: Float64Array): Float64Array => {
    const mean = dot(shares, field);
    const offsets = field.map((value) => value - mean);
    const deviation = Math.sqrt(weightedDot(shares, offsets, offsets));
    return offsets.map((value) => value / deviation);
  };
  let mode = { shape: standardise(levels.positions[0]), rate: 0 };
  for (let iteration = 0; iteration < MODE_ITERATIONS; iteration++) {
    const { shape } = mode;
    const departure = m.map((density, node) => density * shape[node]);
    const later = dynamics.advance(departure, u, 1).map((density, node) => density / m[node]);
    mode = { shape: standardise(later), rate: 1 / weightedDot(shares, shape, later) - 1 };
  }
  return mode;
}
