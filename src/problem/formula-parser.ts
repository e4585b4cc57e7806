import type jsep from "jsep";
import * as jsepModule from "jsep";
import { InputError } from "../common/errors.js";
import { LIMITS } from "./limits.js";

/** jsep exports its parser class, but its typings leave that out. */
declare class Parser {
  constructor(text: string);
  expr: string;
  index: number;
  parse(): jsep.Expression;
  gobbleSpaces(): void;
  gobbleToken(): jsep.Expression | false;
  gobbleExpression(): jsep.Expression | false;
  throwError(message: string): never;
}
const { Jsep } = jsepModule as unknown as { Jsep: typeof Parser };

/** Reads powers as mathematics does: −x^2 is −(x^2), a*b^2 is a*(b^2), and 2^3^2 is 2^(3^2). */
class FormulaParser extends Jsep {
  private depth = 0;

  override gobbleSpaces(): void {
    while (/\s/.test(this.expr.charAt(this.index))) this.index++;
  }

  override gobbleToken(): jsep.Expression | false {
    if (++this.depth > LIMITS.formulaDepth) this.throwError(`it nests more than ${LIMITS.formulaDepth} operations`);
    const base = super.gobbleToken();
    const token = base && this.withExponent(base);
    this.depth--;
    return token;
  }

  /** jsep lets a space stand for a comma, which would read cos(pi x) as two arguments. */
  override gobbleExpression(): jsep.Expression | false {
    const expression = super.gobbleExpression();
    if (/[\w.(]/.test(this.expr.charAt(this.index))) this.throwError("Expected an operator (is a * missing?)");
    return expression;
  }

  private withExponent(base: jsep.Expression): jsep.Expression {
    this.gobbleSpaces();
    const sign = ["^", "**"].find((spelling) => this.expr.startsWith(spelling, this.index));
    if (!sign) return base;
    this.index += sign.length;
    const exponent = this.gobbleToken() || this.throwError(`Expected an exponent after ${sign}`);
    return { type: "BinaryExpression", operator: "^", left: base, right: exponent };
  }
}

export function parseFormula(text: string): jsep.Expression {
  if (text.length > LIMITS.formulaLength) throw new InputError(`it has over ${LIMITS.formulaLength} characters`);
  try {
    return new FormulaParser(text).parse();
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}
