import type jsep from "jsep";
import { InputError, quote } from "../common/errors.js";
import { parseFormula } from "./formula-parser.js";
import { LIMITS } from "./limits.js";

type Operation = (...operands: number[]) => number;

/** Comparisons give 1 or 0, and keep a NaN so that it is reported. */
function comparison(holds: (a: number, b: number) => boolean): Operation {
  return (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b)));
}

const CONSTANTS = { pi: Math.PI, e: Math.E };

const { abs, sign, sqrt, exp, log, log10, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, floor, ceil } = Math;
const { min, max, pow, atan2 } = Math;
const FUNCTIONS = {
  ...{ abs, sign, floor, ceil, min, max, sqrt, pow, exp, log, ln: log, log10 },
  ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh },
};

const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => (b === 2 ? a * a : a ** b),
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
  "==": comparison((a, b) => a === b),
  "!=": comparison((a, b) => a !== b),
  "&&": comparison((a, b) => a !== 0 && b !== 0),
  "||": comparison((a, b) => a !== 0 || b !== 0),
} satisfies Record<string, Operation>;

const OPERATIONS = {
  ...FUNCTIONS,
  ...OPERATORS,
  negate: (a) => -a,
  choose: (condition, a, b) => (Number.isNaN(condition) ? condition : condition !== 0 ? a : b),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;

/** A formula that has been checked: a number, the name of a variable, or an operation. */
export type Expression = number | string | { operation: OperationName; operands: Expression[] };

/** Names that formulas use for their own constants and functions. */
export const RESERVED_NAMES: readonly string[] = [...Object.keys(CONSTANTS), ...Object.keys(FUNCTIONS)];

function among<Name extends string>(names: readonly Name[], name: string, kind: string): Name {
  if (names.includes(name as Name)) return name as Name;
  throw new InputError(`unknown ${kind} ${quote(name)}; use ${names.join(" ")}`);
}

function namesIn<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

function isOrdering(node: jsep.Expression): boolean {
  return node.type === "BinaryExpression" && /^[<>]=?$/.test(String(node.operator));
}

function check(syntax: jsep.Expression, variables: readonly string[], depth: number): Expression {
  if (depth > LIMITS.formulaDepth) throw new InputError(`it nests more than ${LIMITS.formulaDepth} operations`);
  const apply = (operation: OperationName, children: jsep.Expression[]): Expression => ({
    operation,
    operands: children.map((child) => check(child, variables, depth + 1)),
  });
  const node = syntax as jsep.CoreExpression;
  switch (node.type) {
    case "Literal":
      if (typeof node.value !== "number") throw new InputError(`${node.raw} is not a number`);
      return node.value;
    case "Identifier":
      among([...variables, ...namesIn(CONSTANTS)], node.name, "name");
      return variables.includes(node.name) ? node.name : CONSTANTS[node.name as keyof typeof CONSTANTS];
    case "UnaryExpression":
      if (among(["-", "+"], node.operator, "sign") === "-") return apply("negate", [node.argument]);
      return check(node.argument, variables, depth + 1);
    case "BinaryExpression":
      if (isOrdering(node) && isOrdering(node.left)) throw new InputError("write a < x < b as a < x && x < b");
      return apply(among(namesIn(OPERATORS), node.operator, "operator"), [node.left, node.right]);
    case "ConditionalExpression":
      return apply("choose", [node.test, node.consequent, node.alternate]);
    case "CallExpression": {
      if (node.callee.type !== "Identifier") break;
      const name = among(namesIn(FUNCTIONS), String(node.callee.name), "function");
      if (node.arguments.length !== FUNCTIONS[name].length) {
        throw new InputError(`${name} takes ${FUNCTIONS[name].length} argument(s), not ${node.arguments.length}`);
      }
      return apply(name, node.arguments);
    }
  }
  throw new InputError("it is not one arithmetic expression (is a * missing?)");
}

/** Nothing is ever run as code. */
export function readFormula(text: string, variables: readonly string[]): Expression {
  try {
    return check(parseFormula(text), variables, 0);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot read the formula ${quote(text)}: ${error.message}`);
  }
}

export function variablesOf(expression: Expression, found: Set<string> = new Set()): Set<string> {
  if (typeof expression === "string") found.add(expression);
  else if (typeof expression !== "number") for (const operand of expression.operands) variablesOf(operand, found);
  return found;
}

/** An operation, which is done at once if its operands are numbers. */
export function operate(operation: OperationName, ...operands: Expression[]): Expression {
  const known = operands.every((operand) => typeof operand === "number");
  return known ? (OPERATIONS[operation] as Operation)(...operands) : { operation, operands };
}

/** The expression with others in the place of some variables. */
export function substitute(expression: Expression, replacements: Readonly<Record<string, Expression>>): Expression {
  if (typeof expression === "number") return expression;
  if (typeof expression === "string")
    return Object.hasOwn(replacements, expression) ? replacements[expression] : expression;
  return operate(expression.operation, ...expression.operands.map((operand) => substitute(operand, replacements)));
}

/** A formula, as a function of its variables' values. */
export type Formula = (values: ArrayLike<number>) => number;

/** `places` maps each variable to its place among the values. */
export function compile(expression: Expression, places: Readonly<Record<string, number>>): Formula {
  if (typeof expression === "number") return () => expression;
  if (typeof expression === "string") {
    const place = places[expression];
    return (values) => values[place];
  }
  const operation: Operation = OPERATIONS[expression.operation];
  const [first, second, third] = expression.operands.map((operand) => compile(operand, places));
  if (third) return (values) => operation(first(values), second(values), third(values));
  return second ? (values) => operation(first(values), second(values)) : (values) => operation(first(values));
}

/** The same, from text. */
export function compileFormula(text: string, places: Readonly<Record<string, number>>): Formula {
  return compile(readFormula(text, Object.keys(places)), places);
}
