import { InputError, naming, quote } from "../common/errors.js";
import { addScaled, dot, largestMagnitude, scale, smallest, sum } from "../numerics/vectors.js";
import { type Coefficient, expand, type Kernel, readCoefficient, readKernel, type Scope } from "./coefficient.js";
import { Couplings, readsCrowd } from "./coupling.js";
import type { Expression } from "./formula.js";
import { spreadOver } from "./grid.js";
import { estimateNoise } from "./noise.js";
import { axisNames, spaceCoordinates, spaceTimeCoordinates } from "./sample.js";
import type { CrowdSpec, FunctionSpec } from "./spec.js";
import { pooledDensity, readSurveys, type Survey } from "./surveys.js";

/** What is known of a population's density. */
interface Crowd {
  name?: string;
  spec: CrowdSpec;
  /** Where the problem gives none, that of its pooled surveys, as a first guess. */
  m0: Float64Array;
  /** ∫ m0 dx. */
  mass: number;
  surveys: Survey[];
}

/** A population's functions at the nodes. */
export interface Population extends Crowd {
  /** Functions of t and x. */
  coefficients: Record<"diffusion" | "r" | "f" | "source" | "uPrior", Coefficient>;
  /** Without one, H is r |p|²/2. */
  hamiltonian?: Expression;
  crowding?: Expression;
  kernels: Kernel[];
  u0?: Float64Array;
  /** With `terminalCost`, the formula in the crowd, these are its values at m0. */
  terminal?: Float64Array;
  terminalCost?: Expression;
  target?: Float64Array;
  noise: { u0: number; m0: number };
  /** Typical sizes, for units: of ν, of |∂²H/∂p²|, and of the differences of reward from place to place. */
  diffusion: number;
  mobility: number;
  rewardSpread: number;
  /** Whether H is convex in p, so that u is a cost and not a reward. */
  convex: boolean;
}

/** A target's mass may be off by this share, as the trapezoid rule leaves it. It is then scaled to that of m0. */
const QUADRATURE = 1e-2;

function inSpace(name: string, spec: FunctionSpec, scope: Scope): Float64Array {
  return expand(readCoefficient(name, spec, spaceCoordinates(scope.grid), scope), scope.grid.shape);
}

export function readCrowd(spec: CrowdSpec & { name?: string }, scope: Scope): Crowd {
  const { grid } = scope;
  const surveys = spec.observations ? readSurveys(spec.observations, grid) : [];
  const m0 = spec.m0 === undefined ? pooledDensity(surveys, grid) : inSpace("m0", spec.m0, scope);
  const mass = dot(grid.cells, m0);
  if (mass > 1e-12 * dot(grid.cells, m0.map(Math.abs))) return { name: spec.name, spec, m0, mass, surveys };
  throw new InputError(`m0: a density needs positive mass, but ${quote(spec.m0)} integrates to ${mass}`);
}

function readDiffusion(spec: number | string, scope: Scope): Coefficient {
  const diffusion = readCoefficient("diffusion", spec, spaceTimeCoordinates(scope.grid), scope);
  const least = smallest(diffusion.values);
  if (typeof spec === "number" || least > 0) return diffusion;
  throw new InputError(
    `diffusion: a formula must be positive, but ${quote(spec)} ${diffusion.values.length > 1 ? "falls to" : "is"} ${least}`,
  );
}

function readTarget(spec: FunctionSpec, mass: number, scope: Scope): Float64Array {
  const target = inSpace("target", spec, scope);
  const found = dot(scope.grid.cells, target);
  if (Math.abs(found / mass - 1) <= QUADRATURE) return scale(target, mass / found);
  const masses = `its mass is ${found.toPrecision(6)}, but that of m0 is ${mass.toPrecision(6)}`;
  throw new InputError(`target: ${masses}, and nobody comes or goes; scale one of them`);
}

function readTerminal(
  spec: FunctionSpec,
  couplings: Couplings,
  scope: Scope,
): Pick<Population, "terminal" | "terminalCost"> {
  if (typeof spec !== "string") return { terminal: inSpace("terminal", spec, scope) };
  const formula = naming("terminal", () => couplings.parse(spec, []));
  if (!readsCrowd(formula)) return { terminal: inSpace("terminal", spec, scope) };
  return { terminal: couplings.atStart(couplings.read("terminal", spec, [])), terminalCost: formula };
}

/** With `exact` data, no noise is looked for. */
export function readPopulation(own: number, crowds: Crowd[], scope: Scope, exact: boolean): Population {
  const { grid } = scope;
  const { spec, m0, mass } = crowds[own];
  const couplings = new Couplings(scope, crowds, own);
  const given = <Key extends keyof CrowdSpec, Read>(
    key: Key,
    read: (value: NonNullable<CrowdSpec[Key]>) => Read,
  ): Read | undefined => (spec[key] === undefined ? undefined : read(spec[key]));
  const u0 = given("u0", (value) => inSpace("u0", value, scope));
  const end = given("terminal", (value) => readTerminal(value, couplings, scope));
  const inSpaceTime = (name: "r" | "f" | "source" | "uPrior", otherwise: number): Coefficient =>
    readCoefficient(name, spec[name] ?? otherwise, spaceTimeCoordinates(grid), scope);
  const diffusion = readDiffusion(spec.diffusion ?? 1, scope);
  const [r, f, source, uPrior] = [
    inSpaceTime("r", -1),
    inSpaceTime("f", 0),
    inSpaceTime("source", 0),
    inSpaceTime("uPrior", 0),
  ];
  const slopes = axisNames("p", grid.shape.length).flat();
  const hamiltonian = given("hamiltonian", (text) => couplings.read("hamiltonian", String(text), [...slopes, "t"]));
  const crowding = given("crowding", (text) => couplings.read("crowding", String(text), ["t"]));
  const kernels = crowds.flatMap(({ name = "" }, of) => {
    const others = new Map(Object.entries(spec.kernels ?? {}));
    const [key, kernel] = of === own ? ["kernel", spec.kernel ?? 1] : [`kernels.${name}`, others.get(name) ?? 0];
    return kernel === 0 ? [] : [readKernel(key, kernel, of, scope)];
  });
  // Only node values can be measurements: a formula is exact, and an equilibrium takes its data as they are.
  const noiseOf = (name: "u0" | "m0", values?: Float64Array): number =>
    spec.noise?.[name] ?? (values && !exact && !end && Array.isArray(spec[name]) ? estimateNoise(values, grid) : 0);
  const curvature =
    hamiltonian === undefined
      ? Math.sign(sum(r.values) || 1) * largestMagnitude(r.values)
      : couplings.curvature(hamiltonian);
  const firstSource = expand(source, [source.shape[0], ...grid.shape]).subarray(0, grid.size);
  return {
    ...crowds[own],
    ...{ coefficients: { diffusion, r, f, source, uPrior }, hamiltonian, crowding, kernels, u0, ...end },
    target: given("target", (value) => readTarget(value, mass, scope)),
    noise: { u0: noiseOf("u0", u0), m0: noiseOf("m0", m0) },
    diffusion: sum(diffusion.values) / diffusion.values.length,
    mobility: Math.abs(curvature),
    convex: curvature > 0,
    rewardSpread: spreadOver(grid, addScaled(firstSource, 1, couplings.atStart(crowding ?? 0))),
  };
}
