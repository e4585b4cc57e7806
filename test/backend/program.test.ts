import * as tf from "@tensorflow/tfjs";
import { expect, test } from "vitest";
import { parameter } from "../../src/backend/graph/node.js";
import { programOf } from "../../src/backend/graph/program.js";
import { trace } from "../../src/backend/graph/trace.js";
import { seededRandom } from "../../src/common/random.js";

test("a small program gives the same bits at every call, before it is compiled and after", () => {
  const x = parameter([7, 13]);
  const results = trace([x], (values) => [1, 2, 3, 4, 5, 6].map((factor) => tf.sum(tf.div(values, factor))));
  const [program, values] = [programOf(results, [x]), Float64Array.from({ length: 91 }, seededRandom(1).normal)];
  const answers = Array.from({ length: 500 }, () => program([values]).map(([total]) => total));
  expect(new Set(answers.map(String)).size).toBe(1);
});
