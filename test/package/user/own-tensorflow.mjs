// A user's program, which has TensorFlow.js at work already. It prints what it finds after using the package.
import { readFileSync } from "node:fs";
import * as tf from "@tensorflow/tfjs";
import { createFunctional, forecast, readSeries, solve } from "mfgcast";

await tf.setBackend("cpu");
const own = tf.tensor([1, 2, 3]);
const tensors = tf.memory().numTensors;
const seen = new Set();
const look = () => seen.add(tf.getBackend());

const problem = { horizon: 0.5, grid: { space: [9], time: 5 }, u0: "0.1 * cos(pi * x)", m0: 0.5 };
const solvedOn = [];
for (const backend of ["float64", "wasm"]) solvedOn.push((await solve(problem, { backend, onProgress: look })).backend);
const { series } = await readSeries(readFileSync("node_modules/mfgcast/examples/sample.csv"));
await forecast(series, { horizon: 1, onProgress: look });
look();
const tensorsLeft = tf.memory().numTensors - tensors;

const { J, start } = createFunctional(problem);
const { u, m } = start();
const gradientShape = tf.grad((field) => J(field, m))(u).shape;

console.log(
  JSON.stringify({ solvedOn, backendsSeen: [...seen], tensorsLeft, ownTensor: own.arraySync(), gradientShape }),
);
