import { InputError, naming, quote } from "../common/errors.js";
import { combinations } from "../numerics/lattice.js";
import { sumOf } from "./derivative.js";
import { type Expression, operate, readFormula, substitute, variablesOf } from "./formula.js";
import type { Grid } from "./grid.js";
import { LIMITS } from "./limits.js";
import { type Coordinate, namesOf, spaceTimeCoordinates } from "./sample.js";
import type { GeneralSpec, UnknownFunctionSpec } from "./spec.js";

/** One of the shapes whose amplitudes make up an unknown function. */
export interface Wave {
  shape: Expression;
  /** Half-periods across the domain. */
  wavenumber: number;
}

/** An unknown number or function. Its values lie in the problem's list of them, from `start` on. */
export interface Unknown {
  name: string;
  start: number;
  /** What a formula means by its name. */
  meaning: Expression;
  /** A function's variables and waves. */
  series?: { coordinates: Coordinate[]; waves: Wave[] };
}

/** Waves along each variable, for a function of one, two, three or four. */
const WAVES = [15, 7, 4, 3];
/** Off a circle, the cosines are those of a box this much wider, so that they force no slope on the ends. */
const MARGIN = 0.25;

/** The variable for a place in the list of values, which no formula can name. */
export function valueName(place: number): string {
  return `#${place}`;
}

/** The variable for the whole list, as a field. */
export const ALL_VALUES = "#";

export function usesUnknowns(expression: Expression): boolean {
  return [...variablesOf(expression)].some((name) => name.startsWith("#"));
}

function wavesAlong({ names: [name], positions, periodic }: Coordinate, count: number): Wave[] {
  const [from, width] = [positions[0], positions[positions.length - 1] - positions[0]];
  return Array.from({ length: Math.min(count, positions.length - Number(periodic ?? 0)) }, (_, k) => {
    const wavenumber = periodic ? 2 * Math.ceil(k / 2) : k / (1 + 2 * MARGIN);
    const angle = operate(
      "*",
      (Math.PI * wavenumber) / width,
      operate("-", name, periodic ? from : from - MARGIN * width),
    );
    return { wavenumber, shape: k === 0 ? 1 : operate(periodic && k % 2 === 0 ? "sin" : "cos", angle) };
  });
}

function functionOf(
  { of, guess = 0 }: UnknownFunctionSpec,
  start: number,
  grid: Grid,
): Omit<Unknown, "name" | "start"> {
  const all = spaceTimeCoordinates(grid);
  const coordinates = all.filter(({ names }) => names.some((name) => of.includes(name)));
  if (coordinates.length !== of.length) {
    const allowed = all.map(({ names }) => names[0]).join(", ");
    throw new InputError(`"of" must list some of ${allowed}, each once, but it is ${quote(of)}`);
  }
  const waves = combinations(coordinates.map((each) => wavesAlong(each, WAVES[of.length - 1]))).map((factors) => ({
    shape: factors.map(({ shape }) => shape).reduce((a, b) => operate("*", a, b)),
    wavenumber: Math.hypot(...factors.map(({ wavenumber }) => wavenumber)),
  }));
  const terms = waves.map(({ shape }, k) => operate("*", valueName(start + k), shape));
  return {
    meaning: sumOf([readFormula(String(guess), namesOf(coordinates)), ...terms]),
    series: { coordinates, waves },
  };
}

/** A problem's unknowns at given values, and the reading of formulas that may use them. */
export class Unknowns {
  readonly all: Unknown[] = [];
  /** The amplitudes of the functions' waves, and then the numbers. */
  readonly values: Float64Array;
  private readonly unused: Set<string>;

  /** Without `values`, they are the first guesses. */
  constructor({ unknowns = {} }: GeneralSpec, grid: Grid, values?: Float64Array) {
    const guesses: number[] = [];
    const entries = Object.entries(unknowns);
    for (const [name, spec] of entries.toSorted(
      ([, a], [, b]) => Number(typeof a === "number") - Number(typeof b === "number"),
    )) {
      const start = guesses.length;
      const rest =
        typeof spec === "number" ? undefined : naming(`unknowns.${name}`, () => functionOf(spec, start, grid));
      this.all.push({ name, start, meaning: valueName(start), ...rest });
      guesses.push(...(rest?.series?.waves.map(() => 0) ?? [spec as number]));
    }
    this.all.sort((a, b) => Object.keys(unknowns).indexOf(a.name) - Object.keys(unknowns).indexOf(b.name));
    const waves = this.all.reduce((total, { series }) => total + (series?.waves.length ?? 0), 0);
    if (waves > LIMITS.waves) {
      const each = "a function of one variable has 15, and one of two 49";
      throw new InputError(`unknowns: the functions have ${waves} waves, over the limit of ${LIMITS.waves}; ${each}`);
    }
    this.values = values ?? Float64Array.from(guesses);
    this.unused = new Set(Object.keys(unknowns));
  }

  /** The same unknowns at other values. */
  at(values: Float64Array): Unknowns {
    return Object.assign(Object.create(this), { values });
  }

  /** A formula in these variables and the unknowns, which hide a variable of the same name. */
  read(text: string, variables: string[]): Expression {
    const formula = readFormula(text, [...new Set([...variables, ...this.all.map(({ name }) => name)])]);
    const names = variablesOf(formula);
    for (const { name, series } of this.all.filter(({ name }) => names.has(name))) {
      this.unused.delete(name);
      const absent = series?.coordinates.find((each) => !variables.includes(each.names[0]));
      if (absent)
        throw new InputError(`${name} is a function of ${absent.names[0]}, which ${quote(text)} cannot depend on`);
    }
    return substitute(formula, Object.fromEntries(this.all.map(({ name, meaning }) => [name, meaning])));
  }

  /** An expression with numbers in place of the unknowns. */
  bind(expression: Expression): Expression {
    return substitute(expression, Object.fromEntries(Array.from(this.values, (value, i) => [valueName(i), value])));
  }

  /** To be called once every formula has been read, as a misspelling there is the better clue. */
  checkAllUsed(): void {
    const [name] = this.unused;
    if (name === undefined) return;
    const example = `"source": "${name} * x"`;
    throw new InputError(`unknowns: no formula uses ${quote(name)}; use it, as in ${example}, or remove it`);
  }
}
