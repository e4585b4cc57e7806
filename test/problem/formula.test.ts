import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { compile, readFormula } from "../../src/problem/formula.js";

const evaluate = (text: string, x = 3) => compile(readFormula(text, ["x"]), { x: 0 })([x]);

test.each([
  ["2*x^2", 18],
  ["-x^2", -9],
  ["-x**2", -9],
  ["(-x)^2", 9],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["1/2^2", 0.25],
  ["12/x/2", 2],
  ["1 - x - 1", -3],
  ["1e-1*x + .5", 0.8],
  ["exp(1)^2 / e^2", 1],
  ["cos(pi)\n+ max(x, 1)", 2],
  ["x > 1 && x <= 3 ? 5 : 1/0", 5],
  ["(x < 0) + (x != 0)", 1],
])("%s is %d", (text, value) => {
  expect(evaluate(text)).toBeCloseTo(value, 12);
});

test("a NaN is not hidden by a comparison", () => {
  expect(evaluate("sqrt(-x) > 0 ? 1 : 2")).toBeNaN();
});

test.each([
  ["z + 1", /unknown name "z"; use x pi e/],
  ["constructor(1)", /unknown function "constructor"/],
  ["process.exit(1)", /not one arithmetic expression/],
  ["x.length", /not one arithmetic expression/],
  ["sin(x) cos(x)", /is a \* missing/],
  ["max(pi x)", /is a \* missing/],
  ["2x", /cannot read the formula "2x"/],
  ["", /not one arithmetic expression/],
  ["'a'", /not a number/],
  ["x^", /exponent/],
  ["(x", /Unclosed/],
  ["x % 2", /unknown operator "%"/],
  ["sin(1, 2)", /takes 1/],
  ["0 < x < 1", /a < x && x < b/],
  [`${"(".repeat(9000)}x${")".repeat(9000)}`, /nests more than/],
  [`${"x+".repeat(600)}x`, /nests more than/],
  ["1".repeat(30_000), /characters/],
])("formula %# is refused", (text, message) => {
  expect(() => evaluate(text)).toThrow(InputError);
  expect(() => evaluate(text)).toThrow(message);
});
