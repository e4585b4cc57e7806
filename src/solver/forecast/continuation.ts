import { CompiledFunctional } from "../../functional/compiled.js";
import { regridState } from "../../functional/fields.js";
import { formulate } from "../../functional/objective.js";
import { startingFields } from "../../functional/start.js";
import { coarsen } from "../../problem/coarsen.js";
import { type Ending, quietRun, type Run, runDescent } from "../descent.js";
import { isPlainNewton } from "../options.js";
import { breakdownWatch } from "./breakdown.js";

/** Newton's method as a rule needs ten steps. After this many it is creeping along a curved valley. */
const CREEPING = 80;
/** The multiples of α whose minimisers are followed, and the steps allowed for each. */
const EASINGS = [1e8, 1e6, 1e4, 1e3, 100, 10];
const STEPS_PER_EASING = 60;

/** A grid of more nodes than `from` starts at the forecast on one of about `to`, which then needs few steps. */
const COARSE = { from: 12_000, to: 1000, steps: 40, tolerance: 1e-2 };

/** Undefined unless both descents converge. */
async function descendFromCoarse(functional: CompiledFunctional, run: Run): Promise<Ending | undefined> {
  const { problem, term } = functional.objective;
  const { size, times, shape } = problem.grid;
  if (size * times.length < COARSE.from || term || run.stepsLeft() < 2 * COARSE.steps) return undefined;
  const coarse = formulate({
    ...functional.objective,
    problem: coarsen(problem, Math.max(2, ((size * times.length) / COARSE.to) ** (1 / (shape.length + 1)))),
  });
  const quiet = await quietRun({
    maxIterations: COARSE.steps,
    tolerance: COARSE.tolerance,
    signal: run.settings.signal,
  });
  const { point, status } = await runDescent(new CompiledFunctional(coarse), startingFields(coarse), quiet, {
    hopeless: breakdownWatch(),
  });
  if (status !== "converged") return undefined;
  const stage = { warm: true, mostSteps: COARSE.steps / 2, hopeless: breakdownWatch() };
  const ending = await runDescent(functional, regridState(point.fields, coarse.problem, problem), run, stage);
  return ending.status === "converged" || ending.status === "cancelled" ? ending : undefined;
}

/** The descent from a coarser forecast, or from the data held constant. If that creeps, the minimiser is followed instead while α falls. */
export async function descendFromData(functional: CompiledFunctional, run: Run): Promise<Ending> {
  const { objective } = functional;
  const { parameters } = objective;
  const newton = isPlainNewton(run.settings);
  const warm = newton ? await descendFromCoarse(functional, run) : undefined;
  if (warm) return warm;
  const canFollow =
    newton && parameters.alpha > 0 && run.stepsLeft() > 2 * CREEPING + EASINGS.length * (STEPS_PER_EASING + 1);
  // A term may bend the density by itself, which says nothing of the equations.
  const watched = (): { hopeless?: ReturnType<typeof breakdownWatch> } =>
    newton && !objective.term ? { hopeless: breakdownWatch() } : {};
  let fields = startingFields(objective);
  const cold = await runDescent(functional, fields, run, { ...watched(), mostSteps: canFollow ? CREEPING : undefined });
  if (!canFollow || cold.status !== "iteration-limit") return cold;
  for (const easing of EASINGS) {
    const eased = new CompiledFunctional(
      formulate(objective, { ...parameters, alpha: easing * parameters.alpha }),
      functional,
    );
    const { point, status } = await runDescent(eased, fields, run, { mostSteps: STEPS_PER_EASING });
    if (status === "cancelled") return { ...cold, status };
    fields = point.fields;
  }
  const ending = await runDescent(functional, fields, run, watched());
  return { ...ending, reason: ending.reason && `${ending.reason}. Its start was found by lowering α step by step` };
}
