import { InputError, naming, quote } from "../../common/errors.js";
import type { SeriesAxis } from "../../data/series.js";
import { dot } from "../../numerics/vectors.js";
import { compileFormula, readFormula } from "../../problem/formula.js";
import { type Levels, levelNamed } from "../levels.js";
import type { Chance } from "../types.js";

export interface Question {
  text: string;
  holdsFor(shares: Float64Array): boolean;
}

const NAME = String.raw`"[^"]*"|'[^']*'|-?[\d.]+`;
const SHARE = new RegExp(String.raw`\bshare\s*\(\s*((?:${NAME})(?:\s*,\s*(?:${NAME}))*)\s*\)`, "g");
const CONDITIONS = ["<", "<=", ">", ">=", "==", "!=", "&&", "||"];
const EXAMPLE = 'such as net < -10 or share("good", "very good") > 50';
/** A share of exactly 50% is not over 50 for having been summed in another order. */
const PRECISION = 1e9;

function parse(text: string, axes: SeriesAxis[], { positions, balances, strides }: Levels): Question {
  const sums = new Map<string, Float64Array>([["mean", positions[0]]]);
  for (const [name, weights] of balances)
    sums.set(name, name === "net" ? weights.map((weight) => 100 * weight) : weights);
  const known = [...sums.keys()].join(", ");
  const formula = text
    .replace(SHARE, (_, list: string) => {
      const names = (list.match(new RegExp(NAME, "g")) as string[]).map((name) => name.replace(/^["']|["']$/g, ""));
      const chosen = names.map((name) => levelNamed(axes[0], name));
      const variable = `share${sums.size}`;
      sums.set(
        variable,
        positions[0].map((_, node) => (chosen.includes(Math.floor(node / strides[0])) ? 100 : 0)),
      );
      return variable;
    })
    .replaceAll("−", "-");
  const variables = [...sums.keys()];
  try {
    const expression = readFormula(formula, variables);
    if (typeof expression !== "object" || !CONDITIONS.includes(expression.operation))
      throw new InputError("no comparison");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lacksScore = /\bnps\b/.test(formula) && !sums.has("nps");
    throw new InputError(
      lacksScore
        ? "nps needs a scale of 0 to 10; use net"
        : `expected a condition on ${known} or share(…), ${EXAMPLE}. Join two with && or ||`,
    );
  }
  const evaluate = compileFormula(formula, Object.fromEntries(variables.map((name, place) => [name, place])));
  const weights = [...sums.values()];
  return {
    text,
    holdsFor: (shares) => evaluate(weights.map((each) => Math.round(PRECISION * dot(each, shares)) / PRECISION)) === 1,
  };
}

export function questionsOf(texts: string[], axes: SeriesAxis[], levels: Levels): Question[] {
  return texts.map((text) => naming(`chance ${quote(text)}`, () => parse(text, axes, levels)));
}

/** Counts the draws that meet each question. */
export class Tally {
  private draws = 0;
  private readonly counts: Chance[];

  constructor(
    private readonly questions: Question[],
    horizon: number,
  ) {
    this.counts = questions.map(({ text }) => ({
      question: text,
      periods: new Array(horizon).fill(0),
      ever: 0,
      always: 0,
    }));
  }

  add(path: Float64Array[]): void {
    this.draws++;
    for (const [index, { holdsFor }] of this.questions.entries()) {
      const [count, holds] = [this.counts[index], path.map(holdsFor)];
      for (const [period, isMet] of holds.entries()) count.periods[period] += Number(isMet);
      count.ever += Number(holds.includes(true));
      count.always += Number(!holds.includes(false));
    }
  }

  chances(): Chance[] {
    const part = (count: number): number => count / this.draws;
    return this.counts.map(({ question, periods, ever, always }) => ({
      question,
      periods: periods.map(part),
      ever: part(ever),
      always: part(always),
    }));
  }
}
