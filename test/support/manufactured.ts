import type { ProblemSpec } from "../../src/problem/spec.js";
import { fieldsFrom } from "./problems.js";

/**
 * A solution derived by hand, in which ν, r(x,t), K(x,y), f and s all matter. With θ = π(x + 1)/2, g = e^(−t):
 *
 *     m = (1 + g cos θ / 2) / 2,     u = 0.4 (1 + t) cos θ + t
 *
 * L2 = 0 integrates to ν m_x + r m u_x = ∫ m_t dx = −g sin θ / (2π), which gives r. Then L1 = 0 gives s, using
 * ∫ K m dy = x + g cos θ / 2 for K = x + 2 cos θ(x) cos θ(y).
 */
export function manufactured1d(nodes: number, time: number) {
  const nu = 0.7;
  const [cos, sin] = ["cos", "sin"].map((name) => `${name}(pi*(x + 1)/2)`);
  const m = (t: string) => `((1 + exp(-${t})*${cos}/2)/2)`;
  const u = (t: string) => `0.4*(1 + ${t})*${cos} + ${t}`;
  const r = `(exp(-t)*(1/(2*pi) - ${nu}*pi/8) / (${m("t")}*0.2*pi*(1 + t)))`;
  const f = "(1 - x*t)";
  const [u_t, u_x, u_xx] = [`(0.4*${cos} + 1)`, `(-0.2*pi*(1 + t)*${sin})`, `(-0.1*pi^2*(1 + t)*${cos})`];
  const problem: ProblemSpec = {
    horizon: 0.5,
    grid: { space: [nodes], time },
    diffusion: nu,
    r,
    f,
    kernel: `x + 2*${cos}*cos(pi*(y + 1)/2)`,
    source: `-(${u_t} + ${nu}*${u_xx} - ${r}*${u_x}^2/2 + x + exp(-t)*${cos}/2 + ${f}*${m("t")})`,
    u0: u("0"),
    m0: m("0"),
  };
  return { problem, truth: fieldsFrom(problem, u("t"), m("t")) };
}

/**
 * On [0, 2] × [0, 1], with C = cos(π x1/2) cos(π x2) and ρ = 5π²ν/4, the pair u = −(2ν/r) ln φ, m = φ ψ solves the
 * system without coupling, for φ = 1 + A e^(ρt) C and ψ = 1 + B e^(−ρt) C. The source then cancels
 * ∫ K m dy = (x1 + 2 x2)(A e^(ρt) + B e^(−ρt))/10 for K = (x1 + 2 x2) C(y)/5.
 */
export function manufactured2d(space: [number, number], time: number) {
  const [nu, r, A, B] = [0.2, -1.5, 0.1, 0.5];
  const rho = (5 * Math.PI ** 2 * nu) / 4;
  const C = (x: string) => `cos(pi*${x}1/2)*cos(pi*${x}2)`;
  const phi = (t: string) => `(1 + ${A}*exp(${rho}*${t})*${C("x")})`;
  const u = (t: string) => `${(-2 * nu) / r}*ln${phi(t)}`;
  const m = (t: string) => `${phi(t)}*(1 + ${B}*exp(-${rho}*${t})*${C("x")})`;
  const problem: ProblemSpec = {
    domain: [
      [0, 2],
      [0, 1],
    ],
    horizon: 0.4,
    grid: { space, time },
    diffusion: nu,
    r,
    kernel: `0.2*(x1 + 2*x2)*${C("y")}`,
    source: `-0.2*(x1 + 2*x2)*(${A}*exp(${rho}*t) + ${B}*exp(-${rho}*t))/2`,
    u0: u("0"),
    m0: m("0"),
  };
  return { problem, truth: fieldsFrom(problem, u("t"), m("t")) };
}
