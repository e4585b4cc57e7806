import { CompiledFunctional } from "../../functional/compiled.js";
import { formulate } from "../../functional/objective.js";
import { startingFields } from "../../functional/start.js";
import { type Ending, type Run, runDescent } from "../descent.js";
import { isPlainNewton } from "../options.js";
import { breakdownWatch } from "./breakdown.js";

/** Newton's method as a rule needs ten steps. After this many it is creeping along a curved valley. */
const CREEPING = 80;
/** The multiples of α whose minimisers are followed, and the steps allowed for each. */
const EASINGS = [1e8, 1e6, 1e4, 1e3, 100, 10];
const STEPS_PER_EASING = 60;

/** The descent from the data held constant. If that creeps, the minimiser is followed instead while α falls. */
export async function descendFromData(functional: CompiledFunctional, run: Run): Promise<Ending> {
  const { objective } = functional;
  const { parameters } = objective;
  const newton = isPlainNewton(run.settings);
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
