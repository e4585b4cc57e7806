import { type Expression, type OperationName, operate, readFormula, substitute } from "./formula.js";

/** Each function's derivatives by its operands a and b. An operation that is not listed is constant in steps. */
const PARTIALS: Partial<Record<OperationName, string[]>> = {
  "+": ["1", "1"],
  "-": ["1", "-1"],
  negate: ["-1"],
  "*": ["b", "a"],
  "/": ["1 / b", "-a / b^2"],
  "^": ["b * a^(b - 1)", "a^b * ln(a)"],
  pow: ["b * a^(b - 1)", "a^b * ln(a)"],
  abs: ["sign(a)"],
  min: ["a <= b", "a > b"],
  max: ["a >= b", "a < b"],
  sqrt: ["0.5 / sqrt(a)"],
  exp: ["exp(a)"],
  log: ["1 / a"],
  ln: ["1 / a"],
  log10: ["1 / (a * ln(10))"],
  sin: ["cos(a)"],
  cos: ["-sin(a)"],
  tan: ["1 / cos(a)^2"],
  asin: ["1 / sqrt(1 - a^2)"],
  acos: ["-1 / sqrt(1 - a^2)"],
  atan: ["1 / (1 + a^2)"],
  atan2: ["b / (a^2 + b^2)", "-a / (a^2 + b^2)"],
  sinh: ["cosh(a)"],
  cosh: ["sinh(a)"],
  tanh: ["1 - tanh(a)^2"],
};

function factorsOf(expression: Expression): Expression[] {
  if (typeof expression !== "object") return [expression];
  const { operation, operands } = expression;
  if (operation === "^" && operands[1] === 1) return factorsOf(operands[0]);
  return operation === "*" ? operands.flatMap(factorsOf) : [expression];
}

/** With its numbers multiplied out. */
function productOf(...parts: Expression[]): Expression {
  const factors = parts.flatMap(factorsOf);
  const number = factors.reduce<number>((total, each) => (typeof each === "number" ? total * each : total), 1);
  const rest = factors.filter((each) => typeof each !== "number");
  if (number === 0 || rest.length === 0) return number;
  return (number === 1 ? rest : [number, ...rest]).reduce((a, b) => operate("*", a, b));
}

export function sumOf(terms: Expression[]): Expression {
  return terms.reduce((sum, term) => (sum === 0 ? term : term === 0 ? sum : operate("+", sum, term)), 0);
}

/** The terms that add up to an expression, with constant factors multiplied in. */
export function termsOf(expression: Expression): Expression[] {
  if (typeof expression !== "object") return [expression];
  const {
    operation,
    operands: [a, b],
  } = expression;
  const times = (factor: number, sum: Expression): Expression[] => termsOf(sum).map((term) => productOf(factor, term));
  if (operation === "+" || operation === "-") return [...termsOf(a), ...times(operation === "+" ? 1 : -1, b)];
  if (operation === "negate") return times(-1, a);
  if (operation === "*" && typeof a === "number") return times(a, b);
  if ((operation === "*" || operation === "/") && typeof b === "number") return times(operation === "*" ? b : 1 / b, a);
  return [expression];
}

export function derivative(expression: Expression, variable: string): Expression {
  if (typeof expression !== "object") return Number(expression === variable);
  const { operation, operands } = expression;
  const changes = operands.map((operand) => derivative(operand, variable));
  if (changes.every((change) => change === 0)) return 0;
  if (operation === "choose") return operate(operation, operands[0], changes[1], changes[2]);
  const [a, b] = operands;
  const byEach = (PARTIALS[operation] ?? []).map((text, i) =>
    changes[i] === 0 ? 0 : productOf(substitute(readFormula(text, ["a", "b"]), { a, b }), changes[i]),
  );
  return sumOf(byEach);
}
