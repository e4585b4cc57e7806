import type jsep from "jsep";
import { InputError, quote } from "../common/errors.js";
import { parseFormula } from "./formula-parser.js";
import { LIMITS } from "./limits.js";

/** A formula, as a function of its variables' values. */
export type Formula = (values: ArrayLike<number>) => number;

type Operation = (...operands: number[]) => number;

const CONSTANTS = new Map<string, number>(Object.entries({ pi: Math.PI, e: Math.E }));

const { abs, sign, sqrt, exp, log, log10, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, floor, ceil } = Math;
const { min, max, pow, atan2 } = Math;
const FUNCTIONS = new Map<string, Operation>(
  Object.entries({
    ...{ abs, sign, floor, ceil, min, max, sqrt, pow, exp, log, ln: log, log10 },
    ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh },
  }),
);

const PREFIXES = new Map<string, Operation>(Object.entries({ "-": (a: number) => -a, "+": (a: number) => a }));

/** Comparisons give 1 or 0, and keep a NaN so that it is reported. */
function comparison(holds: (a: number, b: number) => boolean): Operation {
  return (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b)));
}

const OPERATORS = new Map<string, Operation>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["^", (a, b) => (b === 2 ? a * a : a ** b)],
  ["<", comparison((a, b) => a < b)],
  ["<=", comparison((a, b) => a <= b)],
  [">", comparison((a, b) => a > b)],
  [">=", comparison((a, b) => a >= b)],
  ["==", comparison((a, b) => a === b)],
  ["!=", comparison((a, b) => a !== b)],
  ["&&", comparison((a, b) => a !== 0 && b !== 0)],
  ["||", comparison((a, b) => a !== 0 || b !== 0)],
]);

function lookUp<Value>(table: ReadonlyMap<string, Value>, name: string, kind: string): Value {
  const found = table.get(name);
  if (found !== undefined) return found;
  throw new InputError(`unknown ${kind} ${quote(name)}; use ${[...table.keys()].join(" ")}`);
}

function call(operation: Operation, [first, second]: Formula[]): Formula {
  return second ? (values) => operation(first(values), second(values)) : (values) => operation(first(values));
}

function isOrdering(node: jsep.Expression): boolean {
  return node.type === "BinaryExpression" && /^[<>]=?$/.test(String(node.operator));
}

function compile(expression: jsep.Expression, names: ReadonlyMap<string, Formula>, depth: number): Formula {
  if (depth > LIMITS.formulaDepth) throw new InputError(`it nests more than ${LIMITS.formulaDepth} operations`);
  const inner = (child: jsep.Expression): Formula => compile(child, names, depth + 1);
  const node = expression as jsep.CoreExpression;
  switch (node.type) {
    case "Literal": {
      const { value } = node;
      if (typeof value !== "number") throw new InputError(`${node.raw} is not a number`);
      return () => value;
    }
    case "Identifier":
      return lookUp(names, node.name, "name");
    case "UnaryExpression":
      return call(lookUp(PREFIXES, node.operator, "sign"), [inner(node.argument)]);
    case "BinaryExpression":
      if (isOrdering(node) && isOrdering(node.left)) throw new InputError("write a < x < b as a < x && x < b");
      return call(lookUp(OPERATORS, node.operator, "operator"), [inner(node.left), inner(node.right)]);
    case "ConditionalExpression": {
      const [test, consequent, alternate] = [node.test, node.consequent, node.alternate].map(inner);
      return (values) => {
        const condition = test(values);
        return Number.isNaN(condition) ? condition : condition !== 0 ? consequent(values) : alternate(values);
      };
    }
    case "CallExpression": {
      if (node.callee.type !== "Identifier") break;
      const name = String(node.callee.name);
      const operation = lookUp(FUNCTIONS, name, "function");
      if (node.arguments.length !== operation.length) {
        throw new InputError(`${name} takes ${operation.length} argument(s), not ${node.arguments.length}`);
      }
      return call(operation, node.arguments.map(inner));
    }
  }
  throw new InputError("it is not one arithmetic expression (is a * missing?)");
}

/** `variables` maps each allowed name to its place among the values. Nothing is ever run as code. */
export function compileFormula(text: string, variables: Readonly<Record<string, number>>): Formula {
  const names = new Map<string, Formula>();
  for (const [name, place] of Object.entries(variables)) names.set(name, (values) => values[place]);
  for (const [name, value] of CONSTANTS) names.set(name, () => value);
  try {
    return compile(parseFormula(text), names, 0);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot read the formula ${quote(text)}: ${error.message}`);
  }
}
