import { InputError, quote } from "../common/errors.js";
import type { Group, Series } from "../data/series.js";
import { counted, listed } from "../data/wording.js";
import { type Panel, panelOf } from "./model/panel.js";
import type { Control, Settings } from "./options.js";
import { createPause } from "./pause.js";
import type { GroupResults, Named } from "./types.js";

/** A forecast or a backtest of one series. */
export type Task<Result> = (series: Series, settings: Settings, control: Control, panel?: Panel) => Promise<Result>;

/** What the work on every group has in common. */
export interface GroupContext {
  settings: Settings;
  panel: Panel;
}

/** A group's result, or the reason why it can have none. */
export type Attempt<Result> = { result: Result } | { reason: string };

/** Attempts a task on each series, in any order and on any thread. */
export type Executor<Result> = (
  series: Series[],
  context: GroupContext,
  signal: AbortSignal | undefined,
  onAttempt: (index: number, attempt: Attempt<Result>) => void,
) => Promise<void>;

export async function attempt<Result>(
  task: Task<Result>,
  series: Series,
  { settings, panel }: GroupContext,
  signal?: AbortSignal,
): Promise<Attempt<Result>> {
  try {
    return { result: await task(series, settings, { signal }, panel) };
  } catch (error) {
    if (error instanceof InputError) return { reason: error.message };
    throw error;
  }
}

export function inTurn<Result>(task: Task<Result>): Executor<Result> {
  return async (series, context, signal, onAttempt) => {
    const pause = createPause(signal);
    for (const [index, each] of series.entries()) {
      onAttempt(index, await attempt(task, each, context, signal));
      await pause();
    }
  };
}

const MOST_WARNINGS = 12;

/** Each remark once, after the groups that it is about. */
function gather(remarks: Named<{ text: string }>[], groupCount: number): string[] {
  const namesByText = new Map<string, string[]>();
  for (const { name, text } of remarks) namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
  const lines = [...namesByText].map(
    ([text, names]) => `${names.length === groupCount && groupCount > 1 ? "All groups" : listed(names)}: ${text}`,
  );
  const rest = lines.length - MOST_WARNINGS;
  if (rest <= 1) return lines;
  return [...lines.slice(0, MOST_WARNINGS), `${counted(rest, "more warning")} stand with their groups in the JSON.`];
}

/** Does one task for every group. Bad input in some of them does not stop the rest. */
export async function eachGroup<Result extends { warnings: string[] }>(
  groups: Group[],
  settings: Settings,
  { signal, onProgress }: Control,
  execute: Executor<Result>,
): Promise<GroupResults<Result>> {
  const panel = await panelOf(groups, settings, createPause(signal));
  const attempts: Attempt<Result>[] = [];
  let done = 0;
  const series = groups.map((group) => group.series);
  await execute(series, { settings, panel }, signal, (index, outcome) => {
    attempts[index] = outcome;
    onProgress?.({ done: ++done, total: groups.length });
  });

  const named = attempts.map((outcome, index) => ({ name: groups[index].name, ...outcome }));
  const results = named.flatMap((each) => ("result" in each ? [{ name: each.name, ...each.result }] : []));
  const skipped = named.filter((each) => "reason" in each);
  if (results.length === 0) {
    throw new InputError(`No group has a result. For ${quote(skipped[0].name)}: ${skipped[0].reason}`);
  }
  const omissions = skipped.map(({ name, reason }) => ({ name, text: `Left out. ${reason}` }));
  const cautions = results.flatMap(({ name, warnings }) => warnings.map((text) => ({ name, text })));
  return {
    groups: results,
    skipped,
    warnings: [...gather(omissions, groups.length), ...gather(cautions, results.length)],
  };
}
