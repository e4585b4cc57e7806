import { parseJson } from "../../common/json.js";
import { parseProblem } from "../../problem/schema.js";
import type { ProblemSpec } from "../../problem/spec.js";
import { solve } from "../../solver/solve.js";
import type { Iteration, Solution } from "../../solver/types.js";
import type { LabSettings } from "../lab/settings.js";
import { onBackend } from "./backends.js";
import type { TaskContext } from "./context.js";

const MILLISECONDS_BETWEEN_REPORTS = 300;

/** The problem in a problem file, or in a stored result. */
export function problemIn(text: string): ProblemSpec {
  const value = parseJson(text) as { format?: unknown; problem?: unknown } | null;
  return parseProblem(value?.format === "mfgcast-result" ? value.problem : value) as ProblemSpec;
}

export function solveFile(
  { file = "", backend, gradient, optimizer, metric }: LabSettings,
  { signal, report }: TaskContext<Iteration>,
): Promise<{ solution: Solution; ranOn: string }> {
  const problem = problemIn(file);
  let reported = performance.now();
  const onProgress = ({ iteration, seconds, J, optimality }: Iteration): void => {
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    report({ iteration, seconds, J, optimality });
    reported = performance.now();
  };
  return onBackend(backend, async (ranOn) => ({
    solution: await solve(problem, { backend, gradient, optimizer, metric, signal, onProgress }),
    ranOn,
  }));
}
