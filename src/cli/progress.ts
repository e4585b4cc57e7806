import { SingleBar } from "cli-progress";

/** Reports how many steps are done, with a few words on the latest. `total` replaces the earlier total. */
export type Advance = (done: number, detail?: string, total?: number) => void;

/**
 * Runs `work` under a progress line on stderr, drawn only on a terminal and cleared afterwards.
 * With `total` undefined the line is a counter.
 */
export async function withProgress<Result>(
  label: string,
  total: number | undefined,
  work: (advance: Advance) => Promise<Result>,
): Promise<Result> {
  const gauge = total === undefined ? "{value}" : "[{bar}] {value}/{total}";
  const bar = new SingleBar({
    format: `${label} ${gauge}  {duration_formatted}  {detail}`,
    barsize: 24,
    clearOnComplete: true,
    // Cutting long lines, where the default switches the terminal's wrapping off, leaves nothing to restore after a kill.
    linewrap: true,
    gracefulExit: false,
  });
  bar.start(total ?? Number.MAX_SAFE_INTEGER, 0, { detail: "" });
  try {
    return await work((done, detail = "", newTotal) => {
      if (newTotal !== undefined) bar.setTotal(newTotal);
      bar.update(done, { detail });
    });
  } finally {
    bar.stop();
  }
}
