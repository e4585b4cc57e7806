import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";

const FOLDER = new URL("../../examples/gallery/", import.meta.url);

async function solved(name: string, change = {}): Promise<any> {
  const solution = await solve({ ...JSON.parse(readFileSync(new URL(`${name}.json`, FOLDER), "utf8")), ...change });
  expect(solution).toMatchObject({ status: "converged", warnings: [] });
  return solution;
}

const moment = (x: number[], m: number[], power = 1) =>
  m.reduce((total, each, i) => total + each * x[i] ** power, 0) / m.reduce((a, b) => a + b);
const finalMean = ({ axes, m }: any) => moment(axes[0], m.at(-1));

const CHECKS: Record<string, (solution: any) => unknown> = {
  "linear-quadratic": (solution) => expect(finalMean(solution)).toBeCloseTo(0.6, 3),
  power({ axes: [x], m: [m], ergodicConstant }) {
    for (const [i, each] of m.entries())
      expect(Math.log(each / m[50])).toBeCloseTo(Math.cos(Math.PI * x[i]) / (0.3 * Math.PI), 2);
    expect(ergodicConstant).toBeCloseTo(0, 3);
  },
  ergodic: ({ ergodicConstant }) => expect(ergodicConstant).toBeCloseTo(-0.23591, 4),
  congestion({ axes: [x], t, m }) {
    for (const [j, row] of m.entries())
      for (const [i, each] of row.entries())
        expect(each).toBeCloseTo(1 + Math.cos(2 * Math.PI * (x[i] - t[j] / 2)) / 2, 2);
  },
  planning: ({ axes: [x], m }) => expect(moment(x, m[20], 2)).toBeCloseTo(0.0809, 3),
  "two-populations": ({ axes, populations: [left, right] }) =>
    expect(finalMean({ axes, ...right }) - finalMean({ axes, ...left })).toBeCloseTo(0.532, 2),
  async "several-equilibria"(solution) {
    const others = [{ u: "x", m: "exp(-5 * (x + t)^2)" }, undefined].map((start) =>
      solved("several-equilibria", { start }),
    );
    const means = [solution, ...(await Promise.all(others))].map(finalMean);
    for (const [i, mean] of [0.9575, -0.9575, 0].entries()) expect(means[i]).toBeCloseTo(mean, 2);
    expect(Math.max(...solution.estimatedError.m)).toBeLessThan(0.1);
  },
};

test.each(readdirSync(FOLDER).map((name) => name.replace(".json", "")))(
  "the gallery's %s passes its check",
  async (name) => {
    await CHECKS[name](await solved(name));
  },
);
