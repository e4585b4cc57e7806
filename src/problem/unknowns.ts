import { InputError, quote } from "../common/errors.js";
import { RESERVED_NAMES } from "./formula.js";
import type { Coordinate } from "./sample.js";
import type { ProblemSpec } from "./spec.js";

export type Unknowns = Readonly<Record<string, number>>;

const VARIABLE = /^(t|m|[xy]\d?)$/;
const NAME = /^[A-Za-z]\w*$/;
/** The keys whose text is no formula. */
const PROSE = ["$schema", "description", "method"];

/** To a formula, an unknown is a coordinate with one position. */
export function asCoordinates(unknowns: Unknowns): Coordinate[] {
  return Object.entries(unknowns).map(([name, value]) => ({ names: [name], positions: [value] }));
}

export function mentions(formula: unknown, name: string): formula is string {
  return typeof formula === "string" && formula.split(/[^\w.]+/).includes(name);
}

export function checkUnknowns(spec: Partial<ProblemSpec>): void {
  const formulas = Object.entries(spec).flatMap(([key, value]) => (PROSE.includes(key) ? [] : [value]));
  for (const name of Object.keys(spec.unknowns ?? {})) {
    if (!NAME.test(name) || VARIABLE.test(name) || RESERVED_NAMES.includes(name)) {
      const rule = "letters, digits and _ that formulas do not already use for a variable, constant or function";
      throw new InputError(`unknowns: ${quote(name)} cannot be a name; choose one of ${rule}`);
    }
    if (!formulas.some((formula) => mentions(formula, name))) {
      throw new InputError(
        `unknowns: no formula uses ${quote(name)}; use it, as in "kernel": "${name} * x * y", or remove it`,
      );
    }
  }
}
