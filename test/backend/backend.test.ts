import * as tf from "@tensorflow/tfjs";
import { expect, test } from "vitest";
import { loadBackend } from "../../src/backend/backend.js";
import { constant, take } from "../../src/backend/tensors.js";
import { solve } from "../../src/solver/solve.js";
import { FLOAT32_BACKENDS, hasNative } from "../support/backends.js";
import { SMALL } from "../support/problems.js";

const ramp = (...shape: number[]) =>
  tf.tensor(
    Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => 1 + ((i * 7) % 11)),
    shape,
  );

const OPERATIONS: Record<string, (x: tf.Tensor) => tf.Tensor> = {
  "broadcast over leading axes": (x) => tf.mul(x, ramp(20)),
  "broadcast over trailing axes": (x) => tf.sub(ramp(2, 1, 1), x),
  "broadcast on both sides": (x) => tf.add(tf.sum(x, 1, true), ramp(3, 1)),
  slice: (x) => tf.slice(x, [1, 1, 2], [1, -1, 17]),
  pad: (x) =>
    tf.pad(
      x,
      [
        [1, 0],
        [0, 2],
        [1, 1],
      ],
      5,
    ),
  concat: (x) => tf.concat([x, ramp(2, 1, 20), x], 1),
  "stack and unstack": (x) => tf.stack(tf.unstack(x, 1), 2),
  sum: (x) => tf.sum(x, [0, 2]),
  transpose: (x) => tf.transpose(x, [2, 0, 1]),
  matMul: (x) => tf.matMul(tf.reshape(x, [6, -1]), ramp(5, 6), true, true),
  "elementwise functions": (x) => tf.div(tf.log(tf.sqrt(x)), tf.exp(tf.neg(tf.div(x, 8)))),
};

test.each(Object.keys(OPERATIONS))("float64 agrees with the cpu backend in value and gradient: %s", async (name) => {
  const operation = OPERATIONS[name];
  const results = [];
  for (const backend of [await loadBackend("float64"), await loadBackend("cpu")]) {
    const [value, gradient] = await backend.run(() =>
      tf.tidy(() => [operation(ramp(2, 3, 20)), tf.grad((x) => tf.sum(tf.square(operation(x))))(ramp(2, 3, 20))]),
    );
    results.push({ shape: value.shape, values: [...(await take(value)), ...(await take(gradient))] });
  }
  expect(results[0].shape).toEqual(results[1].shape);
  for (const [i, value] of results[1].values.entries()) {
    expect(Math.abs(results[0].values[i] - value)).toBeLessThanOrEqual(1e-5 * Math.abs(value));
  }
});

test("float64 keeps what float32 loses, and what was read stays as it was", async () => {
  const backend = await loadBackend("float64");
  const tiny = await take(await backend.run(() => tf.tidy(() => tf.sub(tf.add(constant(1), constant(2 ** -50)), 1))));
  await backend.run(() => tf.dispose(tf.tidy(() => tf.add(constant(1), constant(2)))));
  expect([...tiny]).toEqual([2 ** -50]);
});

test.each(FLOAT32_BACKENDS)(
  "while %s loads, the caller's work stays on their backend, and no handler is added",
  async (name) => {
    await tf.setBackend("cpu");
    const handlers = () => ["uncaughtException", "unhandledRejection"].map((event) => process.listenerCount(event));
    const before = handlers();
    let isLoading = true;
    const loading = loadBackend(name).finally(() => {
      isLoading = false;
    });
    while (isLoading) {
      await new Promise(setImmediate);
      expect([tf.getBackend(), tf.tidy(() => tf.add(1, 2).arraySync()), handlers()]).toEqual(["cpu", 3, before]);
    }
    expect(await (await loading).run(() => [tf.getBackend(), tf.tidy(() => tf.add(1, 2).arraySync())])).toEqual([
      name,
      3,
    ]);
  },
);

test("solves on different backends can overlap, and the caller's backend stays active", async () => {
  await tf.setBackend("cpu");
  const seen = new Set<string>();
  const onProgress = () => seen.add(tf.getBackend());
  const alone = await solve(SMALL, { onProgress });
  const [first, , third] = await Promise.all([
    solve(SMALL, { onProgress }),
    new Promise((resolve) => setTimeout(resolve)).then(() => solve(SMALL, { backend: "wasm" })),
    solve({ ...SMALL, grid: { space: [60], time: 30 } }),
  ]);
  expect(first.J).toBe(alone.J);
  expect(third.status).toBe("converged");
  expect([...seen, tf.getBackend()]).toEqual(["cpu", "cpu"]);
});

test("a backend that cannot run here is an error that says what it needs", async () => {
  await expect(loadBackend("webgl")).rejects.toThrow(/webgl backend is not available.*browser/);
  if (!hasNative) await expect(loadBackend("tensorflow")).rejects.toThrow(/npm install @tensorflow\/tfjs-node/);
});
