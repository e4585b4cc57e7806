import fc from "fast-check";
import type { GeneralSpec } from "../../src/problem/spec.js";

export interface Manufactured {
  problem: GeneralSpec;
  /** Formulas for each population. */
  truth: { u: string; m: string }[];
}

/**
 * Two crowds that hinder each other, on the unit box with a periodic first axis, along which both are carried at the
 * speed c. H = |p|² / 2(1 + a + b) + c p1. For a = φ and b = φ²/2, each flux but the drift's vanishes if
 * u = −kν (ln φ + φ + φ²/4), with k = 1 and 2. The reward then balances L1.
 */
export function congested(
  space: number[],
  time?: number,
  ask: "terminal" | "target" | "u0" = "terminal",
): Manufactured {
  const [c, horizon] = time ? [0.4, 0.4] : [0, 0];
  const others = space.slice(1).map((_, axis) => `cos(pi * x${axis + 2})`);
  const wave = (t: string, kind = "cos") => [`0.3 * ${kind}(2 * pi * (x1 + ${c} * ${t}))`, ...others].join(" * ");
  const phi = (t: string) => `(1 + ${wave(t)})`;
  const now = time ? "t" : "0";
  const slopes = [
    `2 * pi * ${wave(now, "sin")}`,
    ...others.map((factor) => `pi * ${wave(now).replace(factor, factor.replace("cos", "sin"))}`),
  ];
  const [squared, laplacian] = [
    `(${slopes.map((each) => `(${each})^2`).join(" + ")})`,
    `(-${3 + space.length} * pi^2 * ${wave(now)})`,
  ];
  const room = `(1 + ${phi(now)} + ${phi(now)}^2 / 2)`;
  const crowds = [
    { name: "a", nu: 0.1, k: 1, m: phi },
    { name: "b", nu: 0.06, k: 2, m: (t: string) => `${phi(t)}^2 / 2` },
  ].map((crowd) => ({
    ...crowd,
    u: (t: string) => `-${crowd.k * crowd.nu} * (ln${phi(t)} + ${phi(t)} + ${phi(t)}^2 / 4)`,
  }));
  const populations = crowds.map(({ name, nu, k, m, u }) => ({
    name,
    diffusion: nu,
    crowding: `0.3 * (m - ${m(now)})`,
    source: `${k * nu * nu} * ((0.5 - ${phi(now)}^-2) * ${squared} + ${room} / ${phi(now)} * ${laplacian}) + ${(k * nu) ** 2 / 2} * ${room} * ${squared} / ${phi(now)}^2 + ${time ? 0 : k}`,
    m0: m("0"),
    ...(time && {
      [ask]: { terminal: `${u(`${horizon}`)} + 0.2 * (m - ${m(`${horizon}`)})`, target: m(`${horizon}`), u0: u("0") }[
        ask
      ],
    }),
  }));
  return {
    problem: {
      ...(time ? { horizon, grid: { space, time } } : { stationary: true, grid: { space } }),
      domain: space.map(() => [0, 1]),
      walls: space.map((_, axis) => (axis === 0 ? "periodic" : "reflecting")),
      hamiltonian: `(${space.map((_, axis) => `p${axis + 1}^2`).join(" + ")}) / (2 * (1 + a + b)) + ${c} * p1`,
      kernel: 0,
      populations,
    },
    truth: crowds.map(({ u, m }) => ({ u: u(now), m: m(now) })),
  };
}

/** H = |p|⁴/4 on the torus, which no sum over the axes gives. A steady wave u = w(x1 + x2) has ν ln m = −2 ∫ w′³. */
export function quartic(nodes: number): Manufactured {
  const [cos, sin] = ["cos", "sin"].map((name) => `${name}(2 * pi * (x1 + x2))`);
  const [u, m] = [`0.8 * ${sin} / (2 * pi)`, `exp(-${(2 * 0.8 ** 3) / 0.2} * (${sin} - ${sin}^3 / 3) / (2 * pi))`];
  return {
    problem: {
      horizon: 0.2,
      grid: { space: [nodes, nodes], time: (nodes + 1) / 2 },
      domain: [
        [0, 1],
        [0, 1],
      ],
      walls: "periodic",
      diffusion: 0.2,
      hamiltonian: "sqrt(p1^2 + p2^2)^4 / 4",
      kernel: 0,
      crowding: `m - ${m} + 0.64 * pi * ${sin} + (0.8 * ${cos})^4`,
      m0: m,
      terminal: u,
    },
    truth: [{ u, m }],
  };
}

/** Small games that mix every feature. */
export const randomGames: fc.Arbitrary<GeneralSpec> = fc
  .record({
    axes: fc.array(fc.record({ nodes: fc.integer({ min: 4, max: 6 }), periodic: fc.boolean() }), {
      minLength: 1,
      maxLength: 3,
    }),
    ask: fc.constantFrom("u0", "terminal", "target", "stationary", "observations"),
    form: fc.nat(2),
    two: fc.boolean(),
  })
  .map(({ axes, ask, form, two }) => {
    const space = axes.map(({ nodes }) => nodes);
    const squares = axes.map((_, axis) => `p${axis + 1}^2`).join(" + ");
    const [other, mean] = [two ? "b" : "m", axes[0].periodic ? "1" : "mean1"];
    const data = {
      u0: { u0: "0.3 * cos(pi * x1)" },
      terminal: { terminal: `${mean} * cos(pi * x1) + m * ${other}` },
      target: { target: "1 - 0.3 * cos(pi * x1)" },
      observations: {
        observations: [0.1, 0.25].map((t) => ({
          t,
          counts: Array.from({ length: space.reduce((a, b) => a * b) }, (_, i) => 9 + (i % 4)),
        })),
      },
    }[ask];
    return {
      ...(ask === "stationary" ? { stationary: true, grid: { space } } : { horizon: 0.4, grid: { space, time: 3 } }),
      walls: axes.map(({ periodic }) => (periodic ? "periodic" : "reflecting")),
      diffusion: 0.3,
      hamiltonian: [
        `(${squares}) / (1 + m^2 + ${other}^2)`,
        `sqrt(1 + ${squares}) + ${mean} * p1`,
        `exp(p1 * sin(pi * x1)) + (${squares})^2 / 4`,
      ][form],
      crowding: `sin(m) * ${other} + ${mean}^2`,
      kernel: "cos(pi * (x1 - y1))",
      m0: "1 + 0.3 * cos(pi * x1)",
      ...data,
      ...(two && {
        populations: [
          { name: "a", kernels: { b: "sin(pi * x1) * cos(pi * y1)" } },
          { name: "b", diffusion: 0.5 },
        ],
      }),
    } as GeneralSpec;
  });
