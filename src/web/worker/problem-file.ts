import { parseJson } from "../../common/json.js";
import { solve } from "../../solver/solve.js";
import { runIn } from "../../solver/stored.js";
import type { GeneralSolution, Iteration } from "../../solver/types.js";
import type { LabSettings } from "../lab/settings.js";
import { onBackend } from "./backends.js";
import type { TaskContext } from "./context.js";

const MILLISECONDS_BETWEEN_REPORTS = 300;

export function solveFile(
  { file = "", backend, gradient, optimizer, metric }: LabSettings,
  { signal, report }: TaskContext<Iteration>,
): Promise<{ solution: GeneralSolution; ranOn: string }> {
  const { problem, settings } = runIn(parseJson(file));
  let reported = performance.now();
  const onProgress = ({ iteration, seconds, J, optimality }: Iteration): void => {
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    report({ iteration, seconds, J, optimality });
    reported = performance.now();
  };
  return onBackend(backend, async (ranOn) => ({
    solution: await solve(problem, { ...settings, backend, gradient, optimizer, metric, signal, onProgress }),
    ranOn,
  }));
}
