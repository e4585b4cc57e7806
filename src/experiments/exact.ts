import { createGrid } from "../problem/grid.js";
import { nest, sample, spaceCoordinates, spaceTimeCoordinates } from "../problem/sample.js";
import type { NodeValues, ProblemSpec } from "../problem/spec.js";
import type { Fields } from "../solver/types.js";

export interface ExactOptions {
  grid: ProblemSpec["grid"];
  horizon?: number;
  /** Amplitude of the growing mode; the solution blows up at t = ln(1/|A|)/ρ. */
  A?: number;
  /** Amplitude of the decaying mode. */
  B?: number;
  diffusion?: number;
  r?: number;
  /** Whether to give u at t = T, for an equilibrium, and not at t = 0. */
  classical?: boolean;
}

/**
 * A Cole-Hopf solution on [−1, 1]^n with K = 1 and f = s = 0. With C = Π cos(π(x_i + 1)/2) and ρ = n ν π²/4:
 *
 *     φ = 1 + A e^(ρt) C,   u = −(2ν/r) ln φ − t,   m = φ (1 + B e^(−ρt) C) / (2^n + A B)
 */
export function exactSolution(options: ExactOptions): { problem: ProblemSpec; truth: Fields } {
  const { grid, horizon = 1, A = 0.05, B = 0.5, diffusion = 1, r = -1, classical } = options;
  const nodes = createGrid({ grid, horizon });
  const n = grid.space.length;
  const rho = (n * diffusion * Math.PI ** 2) / 4;
  const C = spaceCoordinates(nodes)
    .map(({ names }) => `cos(pi*(${names[0]} + 1)/2)`)
    .join("*");
  const phi = (t: string): string => `(1 + ${A}*exp(${rho}*${t})*${C})`;
  const u = (t: string): string => `${(-2 * diffusion) / r}*ln${phi(t)} - ${t}`;
  const m = (t: string): string => `${phi(t)}*(1 + ${B}*exp(-${rho}*${t})*${C})/${2 ** n + A * B}`;
  const field = (formula: string): NodeValues[] =>
    nest(sample("truth", formula, spaceTimeCoordinates(nodes)), [grid.time, ...grid.space]) as NodeValues[];
  return {
    problem: {
      horizon,
      grid,
      diffusion,
      r,
      kernel: 1,
      ...(classical ? { terminal: u(`${horizon}`) } : { u0: u("0") }),
      m0: m("0"),
    },
    truth: { u: field(u("t")), m: field(m("t")) },
  };
}
