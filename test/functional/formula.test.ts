import * as tf from "@tensorflow/tfjs";
import { expect, test } from "vitest";
import { loadBackend } from "../../src/backend/backend.js";
import { take, toTensor } from "../../src/backend/tensors.js";
import { evaluateFormula } from "../../src/functional/tensors/formula.js";
import { derivative } from "../../src/problem/derivative.js";
import { compile, readFormula } from "../../src/problem/formula.js";
import { FLOAT32_BACKENDS } from "../support/backends.js";

const POINTS = Float64Array.of(0.15, 0.4, 0.65, 0.9);
const FORMULAS = [
  "-x^2 + 2^x - (x - 1)^3 / pow(x, 1.5)",
  "ln(x) + log(x) * log10(x) + sqrt(x) * exp(x)",
  "sin(x) + cos(x) * tan(x) + asin(x) * acos(x) + atan(x) + atan2(x, 2)",
  "sinh(x) * cosh(x) + tanh(x)",
  "abs(x - 0.5) + x * (sign(x - 0.5) + floor(3 * x) + ceil(3 * x)) + min(x, 0.3) + max(x, 0.7)",
  "x * ((x < 0.3) + 2 * (x <= 0.5) + 4 * (x > 0.7) + 8 * (x >= 0.5) + 16 * (x == x) + 32 * (x != 2))",
  "x > 0.3 && x < 0.5 || x > 0.8 ? x^2 : 1",
];

test.each(["float64", ...FLOAT32_BACKENDS] as const)(
  "formulas as tensors on %s have the right values and slopes",
  async (name) => {
    const backend = await loadBackend(name);
    const tolerance = name === "float64" ? 1e-7 : 1e-4;
    for (const text of FORMULAS) {
      const at = (x: number) => compile(readFormula(text, ["x"]), { x: 0 })([x]);
      const formula = (x: tf.Tensor) => evaluateFormula(readFormula(text, ["x"]), () => x);
      const tensors = await backend.run(() =>
        tf.tidy(() => [formula, tf.grad(formula)].map((of) => of(toTensor(POINTS, [4])))),
      );
      const [values, slopes] = await Promise.all(tensors.map(take));
      for (const [i, x] of POINTS.entries()) {
        const slope = (at(x + 1e-6) - at(x - 1e-6)) / 2e-6;
        expect(Math.abs(values[i] - at(x)), text).toBeLessThan(tolerance * (1 + Math.abs(at(x))));
        expect(compile(derivative(readFormula(text, ["x"]), "x"), { x: 0 })([x]), text).toBeCloseTo(slope, 6);
        expect(Math.abs(slopes[i] - slope), text).toBeLessThan(tolerance * (1 + Math.abs(slope)));
      }
    }
  },
);
