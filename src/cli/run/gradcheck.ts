import { loadBackend } from "../../backend/backend.js";
import type { BackendName } from "../../backend/names.js";
import { gradcheck } from "../../experiments/gradcheck.js";
import type { Method } from "../../problem/spec.js";
import { failedChecks, gradcheckFiles, gradcheckSummary } from "../../report/gradcheck.js";
import type { Outcome } from "../command.js";
import { expectLongSteps } from "../interruption.js";
import { inFile } from "../json-file.js";
import { readProblemFile } from "../problem-file.js";

interface GradcheckFlags {
  problem: string;
  method?: Method;
  backend?: BackendName[];
  seed?: number;
}

export async function runGradcheck(flags: GradcheckFlags): Promise<Outcome> {
  const { problem, settings } = await readProblemFile(flags.problem);
  const options = { method: flags.method ?? settings.method, backends: flags.backend, seed: flags.seed };
  await expectLongSteps();
  // Loaded here, so that a missing backend is not blamed on the file.
  for (const backend of flags.backend ?? []) await loadBackend(backend);
  const check = await inFile(flags.problem, () => gradcheck(problem, options));
  return {
    json: check,
    text: gradcheckSummary(check),
    warnings: Object.values(check.unavailable).map((reason) => `Skipped. ${reason}`),
    files: () => gradcheckFiles(check),
    inputs: [flags.problem],
    failure: check.passed ? undefined : `The gradients disagree: ${failedChecks(check).join(", ")}.`,
  };
}
