import { InputError, naming, quote } from "../common/errors.js";
import { product } from "../numerics/vectors.js";
import { RESERVED_NAMES } from "./formula.js";
import { LIMITS } from "./limits.js";
import type { CrowdSpec, GeneralSpec } from "./spec.js";

// What the keys of a problem must satisfy together.

const NAME = /^[A-Za-z]\w*$/;
const VARIABLE = /^(t|m|[xy]\d?)$/;
/** An unknown may hide these, as problem files could use the names before they had a meaning. */
const LATER_VARIABLE = /^(p|mean)\d?$/;

/** Keys of which a population has one, so that its own choice replaces any of the top level's. */
const ALTERNATIVES: (keyof CrowdSpec)[][] = [
  ["r", "hamiltonian"],
  ["u0", "terminal", "target"],
];

/** Each population's keys, with the defaults filled in. A game without `populations` has one, with no name. */
export function crowdsOf(spec: GeneralSpec): (CrowdSpec & { name?: string })[] {
  return (spec.populations ?? [{}]).map((own: CrowdSpec) => {
    const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
    const replaced = ALTERNATIVES.filter((keys) => keys.some((key) => key in given)).flat();
    return { ...spec, ...Object.fromEntries(replaced.map((key) => [key, undefined])), ...given };
  });
}

/** Does work for one population, which any InputError then names. */
export function forPopulation<Result>(name: string | undefined, work: () => Result): Result {
  return name === undefined ? work() : naming(`population ${quote(name)}`, work);
}

export function questionOf(spec: GeneralSpec): "history" | "equilibrium" | "forecast" {
  const crowds = crowdsOf(spec);
  return crowds.some(({ observations }) => observations)
    ? "history"
    : crowds[0].u0 === undefined
      ? "equilibrium"
      : "forecast";
}

function checkName(key: string, name: string, isTaken: boolean): void {
  if (NAME.test(name) && !VARIABLE.test(name) && !RESERVED_NAMES.includes(name) && !isTaken) return;
  const rule = "letters, digits and _ that formulas do not already use for a variable, constant or function";
  throw new InputError(`${key}: ${quote(name)} cannot be a name; choose one of ${rule}`);
}

/** The names of the unknowns and of the populations. */
export function checkNames({ unknowns = {}, populations = [], hamiltonian }: Partial<GeneralSpec>): void {
  const hasSlopes = [hamiltonian, ...populations.map((each) => each.hamiltonian)].some((each) => each !== undefined);
  for (const name of Object.keys(unknowns)) checkName("unknowns", name, hasSlopes && /^p\d?$/.test(name));
  for (const [index, { name }] of populations.entries()) {
    checkName("populations", name, LATER_VARIABLE.test(name) || name === "u" || Object.hasOwn(unknowns, name));
    if (populations.findIndex((other) => other.name === name) < index)
      throw new InputError(`populations: two are named ${quote(name)}`);
  }
}

function checkGrid({ domain, walls, grid, stationary, horizon, populations }: GeneralSpec): void {
  const { space, time } = grid;
  for (const [key, value] of Object.entries({ horizon, "grid.time": time })) {
    if (stationary && value !== undefined) throw new InputError(`${key}: a stationary game has no time; remove it`);
    if (!stationary && value === undefined) throw new InputError(`${key} is missing: expected number`);
  }
  for (const [key, list] of Object.entries({ domain, walls })) {
    if (Array.isArray(list) && list.length !== space.length)
      throw new InputError(`${key} has ${list.length} axes, but grid.space has ${space.length}`);
  }
  if (space.some((nodes, axis) => nodes < 4 && (Array.isArray(walls) ? walls[axis] : walls) === "periodic"))
    throw new InputError("grid.space: a periodic axis needs at least 4 nodes, as its two ends are one");
  const sizes = [...space, ...(time ? [time] : []), ...(populations ? [populations.length] : [])];
  if (product(sizes) > LIMITS.nodes)
    throw new InputError(`grid: ${sizes.join(" × ")} nodes exceed the limit of ${LIMITS.nodes}`);
}

function checkCoefficients(crowd: CrowdSpec & { name?: string }, { grid, populations = [] }: GeneralSpec): void {
  const { r, hamiltonian, monotone, kernel, kernels = {}, name } = crowd;
  if (hamiltonian !== undefined && r !== undefined)
    throw new InputError(
      'r and hamiltonian are both given, but r only stands for the hamiltonian "r * p^2 / 2": give one',
    );
  if (hamiltonian !== undefined && monotone)
    throw new InputError("monotone: its bound on the rates is derived for r |p|² / 2; give r in place of hamiltonian");
  const stranger = Object.keys(kernels).find((key) => !populations.some((each) => each.name === key));
  if (stranger !== undefined) throw new InputError(`kernels: no population is named ${quote(stranger)}`);
  if (populations.some((each) => each.name === name && Object.hasOwn(each.kernels ?? {}, each.name)))
    throw new InputError(`kernels: ${quote(name)} is the population itself, on which "kernel" acts`);
  const varies = [kernel, ...Object.values(kernels)].some((each) => each !== undefined && typeof each !== "number");
  if (varies && product(grid.space) > LIMITS.kernelNodes) {
    const limit = `${LIMITS.kernelNodes} for a kernel that is not a number`;
    throw new InputError(`grid.space: ${grid.space.join(" × ")} nodes exceed the limit of ${limit}`);
  }
}

function checkData(crowd: CrowdSpec, spec: GeneralSpec): void {
  const given = ALTERNATIVES[1].filter((key) => crowd[key] !== undefined);
  const question = questionOf(spec);
  const choice = "u0 (u at t = 0) for a forecast, or terminal (u at t = T) for an equilibrium";
  const timed = given[0] ?? (crowd.observations && "observations");
  if (spec.stationary && timed) throw new InputError(`${timed}: a stationary game has no time; remove it`);
  if (given.length > 1) {
    const remedy = given.includes("target") ? "only one" : choice;
    throw new InputError(`${given[0]} and ${given[1]} are both given, but one determines the other: give ${remedy}`);
  }
  if (question === "history" && given[0] === "target")
    throw new InputError("target: with observations, give the density at t = T as one of them");
  if (question !== "history" && !spec.stationary) {
    if (given.length === 0) throw new InputError(`u0 is missing: give ${choice}, or observations`);
    if ((given[0] === "u0") !== (question === "forecast"))
      throw new InputError(`${given[0]}: either every population has u0, for a forecast, or none has`);
  }
  if (crowd.m0 !== undefined || crowd.observations) return;
  const meaning = spec.stationary ? "a density of the mass that is wanted" : "the density at t = 0, or observations";
  throw new InputError(`m0 is missing: give ${meaning}`);
}

export function checkConsistency(spec: GeneralSpec): void {
  checkGrid(spec);
  checkNames(spec);
  for (const crowd of crowdsOf(spec)) {
    forPopulation(crowd.name, () => {
      checkCoefficients(crowd, spec);
      checkData(crowd, spec);
    });
  }
  if (Object.keys(spec.unknowns ?? {}).length > 0 && questionOf(spec) !== "history")
    throw new InputError("unknowns: only observations can determine them, and there are none");
}
