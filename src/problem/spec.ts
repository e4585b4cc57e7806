/** Node values, nested by axis. */
export type NodeValues = number[] | NodeValues[];

/** A number, a formula, or node values. */
export type FunctionSpec = number | string | NodeValues;

export const METHODS = ["paper", "robust"] as const;
export type Method = (typeof METHODS)[number];

export interface Parameters {
  /** Strength of the Carleman weight; 0 turns it off. */
  lambda: number;
  c: number;
  a: number;
  /** Weight of the density equation against the value equation. */
  d: number;
  /** Weight of the penalty. `robust` chooses it from the noise. */
  alpha: number;
  /** Highest order of difference in the `paper` penalty. */
  sobolevOrder: number;
  /** Time scheme: 1 is backward Euler, 0.5 the midpoint rule. `robust` chooses it from the noise. */
  theta: number;
  /** The time scheme of the first step; `theta` if that is given. */
  firstTheta: number;
  /** Multiplies the weight of the value equation's first step. `robust` lowers it for exact u0 on a coarse grid. */
  firstWeight: number;
  /** Multiplies the weight of the misfit to noisy data. `robust` raises it until they are met within their noise. */
  dataWeight: number;
  /** With observations, the weight of the equations against them. */
  equationWeight?: number;
  /** The sizes of x, t, u and m that count as 1 in J, and so in the other parameters. */
  lengthUnit?: number;
  timeUnit?: number;
  valueUnit?: number;
  densityUnit?: number;
}

export const WALLS = ["reflecting", "periodic"] as const;
export type Walls = (typeof WALLS)[number];

/** A smooth function, of some of x and t, that is to be estimated. */
export interface UnknownFunctionSpec {
  of: string[];
  /** A number, or a formula in its variables; 0 by default. */
  guess?: number | string;
}

/** How many of a sample of people were at each space node: `counts`, or `shares` and `sampleSize`. */
export interface ObservationSpec {
  t: number;
  counts?: NodeValues;
  shares?: NodeValues;
  sampleSize?: number;
}

/** What one population has of a game. */
export interface CrowdSpec {
  /** A number, or a formula in x, t and the unknowns. */
  diffusion?: number | string;
  r?: FunctionSpec;
  /** H, a formula in p, m, mean, x and t, in place of r |p|²/2. */
  hamiltonian?: number | string;
  kernel?: FunctionSpec;
  /** Kernels on the densities of other populations, by their names. */
  kernels?: Record<string, FunctionSpec>;
  f?: FunctionSpec;
  source?: FunctionSpec;
  /** g, a formula in m, mean, x and t: the reward for being where the density is m. */
  crowding?: number | string;
  /** Holds the rate of moving to a neighbouring node at 0 or more, so that no drift is too strong for the grid. */
  monotone?: boolean;
  /** u at t = 0, for a forecast. */
  u0?: FunctionSpec;
  /** u at t = T, in place of u0, for an equilibrium. A formula may use m and mean. */
  terminal?: FunctionSpec;
  /** m at t = T, in place of terminal: the planning problem. */
  target?: FunctionSpec;
  m0?: FunctionSpec;
  /** Samples of m. With these, u0 and m0 may be absent. */
  observations?: ObservationSpec[];
  /** The expected course of u, in x and t. The penalty is measured from it, and the descent starts along it. */
  uPrior?: FunctionSpec;
  /** Standard deviation of the error in the initial data; estimated when absent. 0 holds the data exactly. */
  noise?: { u0?: number; m0?: number };
  /** Functions of x and t from which the search starts, which chooses among several equilibria. */
  start?: { u?: FunctionSpec; m?: FunctionSpec };
}

export interface PopulationSpec extends CrowdSpec {
  /** In a formula, it stands for this population's density. */
  name: string;
}

/** The content of any problem file. With `populations`, its own coefficients and data are their defaults. */
export interface GeneralSpec extends CrowdSpec {
  $schema?: string;
  version?: 1;
  /** Free text for people; the solver ignores it. */
  description?: string;
  domain?: [number, number][];
  walls?: Walls | Walls[];
  /** The game at rest, which has no `horizon` and no `grid.time`. */
  stationary?: boolean;
  horizon?: number;
  /** Added to t in every formula. */
  timeOffset?: number;
  /** Numbers of nodes, both ends and t = 0 included. */
  grid: { space: number[]; time?: number };
  populations?: PopulationSpec[];
  /** Names that any formula may use, with their first guesses. They are estimated from the observations. */
  unknowns?: Record<string, number | UnknownFunctionSpec>;
  method?: Method;
  parameters?: Partial<Parameters>;
}

/** A problem that has a horizon, and whose unknowns are numbers. */
export interface ProblemSpec extends GeneralSpec {
  horizon: number;
  grid: { space: number[]; time: number };
  unknowns?: Record<string, number>;
}
