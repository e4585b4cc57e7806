import type { Scenario } from "../../forecast/scenarios/schema.js";
import type { Forecast } from "../../forecast/types.js";

/** The scenario as the controls hold it. Dates and levels go by number from 0, so they outlast a change of data. */
export interface Draft {
  push: number;
  pushFrom: number;
  pushUntil?: number;
  announced: boolean;
  shock: number;
  shockOn: number;
  /** By default, the last level. */
  shockFrom?: number;
  shockTo: number;
  conformity: number;
  volatility: number;
}

export const NO_CHANGE: Draft = {
  push: 0,
  pushFrom: 0,
  announced: false,
  shock: 0,
  shockOn: 0,
  shockTo: 0,
  conformity: 0,
  volatility: 1,
};

/** The dates and levels that the controls choose among. */
export interface Choices {
  dates: string[];
  levels: string[];
}

export function choicesOf({ periods, axes }: Forecast): Choices {
  return { dates: periods.map(({ date }) => date), levels: axes[0].levels };
}

/** The draft with every choice among those that there are, as the controls then show it. */
export function within(draft: Draft, { dates, levels }: Choices): Draft & { shockFrom: number } {
  const among = (all: string[], index = Infinity): number => Math.min(index, all.length - 1);
  const pushFrom = among(dates, draft.pushFrom);
  return {
    ...draft,
    pushFrom,
    pushUntil: draft.pushUntil === undefined ? undefined : Math.max(pushFrom, among(dates, draft.pushUntil)),
    shockOn: among(dates, draft.shockOn),
    shockFrom: among(levels, draft.shockFrom),
    shockTo: among(levels, draft.shockTo),
  };
}

/** Undefined while nothing is changed. */
export function scenarioOf(draft: Draft, choices: Choices): Scenario | undefined {
  const { dates, levels } = choices;
  const { push, pushFrom, pushUntil, announced, shock, shockOn, shockFrom, shockTo, conformity, volatility } = within(
    draft,
    choices,
  );
  const until = pushUntil === undefined ? undefined : dates[pushUntil];
  const changes = {
    ...(push !== 0 && { push: { by: push, from: dates[pushFrom], until, announced } }),
    ...(shock !== 0 && { shock: { date: dates[shockOn], from: levels[shockFrom], to: levels[shockTo], share: shock } }),
    ...(conformity !== 0 && { conformity }),
    ...(volatility !== 1 && { volatility }),
  };
  return Object.keys(changes).length === 0 ? undefined : { version: 1, name: "what if", ...changes };
}
