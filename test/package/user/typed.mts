// A user's TypeScript. It is compiled against the installed package, not run.
import * as tf from "@tensorflow/tfjs";
import { backtest, createFunctional, forecast, type ProblemSpec, readSeries, solve } from "mfgcast";

const problem: ProblemSpec = { horizon: 1, grid: { space: [9], time: 5 }, u0: "cos(pi * x)", m0: 0.5 };
const { series } = await readSeries("date,score");

export const J: number = (await solve(problem, { optimizer: tf.train.adam(0.1) })).J;
export const shares: number[] = (await forecast(series, { horizon: 2 })).periods[0].shares;
export const error: number = (await backtest(series)).scores[0].model.wasserstein;
export const value: tf.Scalar = createFunctional(problem).J(tf.zeros([5, 9]), tf.ones([5, 9]));

// Were the types missing, these would compile, and tsc would fail for that.
// @ts-expect-error: no such backend
await solve(problem, { backend: "abacus" });
// @ts-expect-error: a horizon is a number
await forecast(series, { horizon: "2" });
// @ts-expect-error: J takes tensors
createFunctional(problem).J(1, 2);
