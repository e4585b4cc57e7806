import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import type { RunResult } from "../../experiments/sweep/result.js";
import type { SweepRun } from "../../experiments/sweep/schema.js";
import { writeFiles } from "../out-folder.js";

/**
 * Finished runs, one file each, so that shards can share a folder. A file's name is the hash of all that decides its
 * result, so a changed sweep or problem can never be served a stale run.
 */
export class RunStore {
  private readonly folder: string;

  constructor(out: string) {
    this.folder = join(out, "runs");
  }

  load(run: SweepRun): RunResult | undefined {
    try {
      return JSON.parse(readFileSync(join(this.folder, fileName(run)), "utf8")).result;
    } catch {
      // Missing or damaged: either way the run is done again.
      return undefined;
    }
  }

  /** An error is not kept, as its cause (a missing backend, say) may be mended before the next attempt. */
  save(run: SweepRun, result: RunResult): void {
    if (result.status === "error") return;
    writeFiles(this.folder, { [fileName(run)]: `${JSON.stringify({ version: 1, values: run.values, result })}\n` });
  }
}

function fileName({ problem, truth, values }: SweepRun): string {
  const sorted = Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));
  const identity = JSON.stringify([manifest.version, problem, truth, sorted]);
  return `${createHash("sha256").update(identity).digest("hex").slice(0, 24)}.json`;
}
