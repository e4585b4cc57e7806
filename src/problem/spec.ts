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

/** How many of a sample of people were at each space node: `counts`, or `shares` and `sampleSize`. */
export interface ObservationSpec {
  t: number;
  counts?: NodeValues;
  shares?: NodeValues;
  sampleSize?: number;
}

/** The content of a problem file. */
export interface ProblemSpec {
  $schema?: string;
  version?: 1;
  /** Free text for people; the solver ignores it. */
  description?: string;
  domain?: [number, number][];
  horizon: number;
  /** Numbers of nodes, walls and t = 0 included. */
  grid: { space: number[]; time: number };
  /** A number, or a formula in the unknowns. */
  diffusion?: number | string;
  r?: FunctionSpec;
  kernel?: FunctionSpec;
  f?: FunctionSpec;
  source?: FunctionSpec;
  /** g, a formula in m, x and t: the reward for being where the density is m. */
  crowding?: number | string;
  /** Holds the rate of moving to a neighbouring node at 0 or more, so that no drift is too strong for the grid. */
  monotone?: boolean;
  /** u at t = 0, for a forecast. */
  u0?: FunctionSpec;
  /** u at t = T, in place of u0, for an equilibrium. */
  terminal?: FunctionSpec;
  m0?: FunctionSpec;
  /** Samples of m. With these, u0 and m0 may be absent. */
  observations?: ObservationSpec[];
  /** Names that any formula may use, with their first guesses. They are estimated from the observations. */
  unknowns?: Record<string, number>;
  /** The expected course of u, in x and t. The penalty is measured from it, and the descent starts along it. */
  uPrior?: FunctionSpec;
  /** Standard deviation of the error in the initial data; estimated when absent. 0 holds the data exactly. */
  noise?: { u0?: number; m0?: number };
  method?: Method;
  parameters?: Partial<Parameters>;
}
