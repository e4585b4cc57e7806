import { type Case, paperCase } from "../../experiments/paper/case.js";
import type { LabSettings } from "./settings.js";

/** The problem that the settings describe, with its truth where that is known. */
export function labCase(settings: LabSettings): Case {
  const { u, m0, ideal, horizon, nodes, noise, seed, lambda, alpha, method } = settings;
  // A number is cheaper than a formula, which is sampled at every pair of nodes.
  const kernel = /^-?\d+(\.\d+)?$/.test(settings.kernel) ? Number(settings.kernel) : settings.kernel;
  // As in the paper, the time step is the spacing of the nodes.
  const grid = { space: [nodes], time: Math.max(2, Math.round((horizon * (nodes - 1)) / 2)) + 1 };
  const title = `From the Lab: u = ${u}; m0 = ${m0}; noise ${noise}, seed ${seed}`;
  const test = { title, horizon, kernel, u, m0, ideal };
  if (settings.terminal) {
    const { problem, truth } = paperCase(test, { grid, noiseLevel: 0 });
    const { u0, noise: _, ...game } = problem;
    const description = `From the Lab: u = ${u} at t = T; m0 = ${m0}`;
    return { problem: { ...game, description, terminal: truth?.u.at(-1) ?? u }, truth };
  }
  const { problem, truth } = paperCase(test, { grid, noiseLevel: noise, seed });
  return {
    problem: {
      ...problem,
      method,
      parameters: { ...(lambda !== "auto" && { lambda }), ...(alpha !== "auto" && { alpha }) },
    },
    truth,
  };
}
