// From what the user has chosen to what the forecaster is asked.
import { InputError } from "../../common/errors.js";
import { parseJson } from "../../common/json.js";
import { PERIOD_LENGTH } from "../../data/calendar.js";
import type { Period } from "../../data/series.js";
import { DEFAULT_HORIZON, MAX_HORIZON } from "../../forecast/limits.js";
import { type GameSpec, parseGame } from "../../forecast/stated/schema.js";
import type { Choices } from "./analysis.js";

export type ModelOptions = Pick<Choices, "seasonal" | "momentum" | "kernel" | "backend" | "window" | "paths" | "seed"> &
  Partial<Pick<Choices, "chances" | "events" | "scenarios">> & { horizon: number; game?: GameSpec | "learn" };

/** The chosen length of time, in the periods that the data now have. */
export function periodsAhead({ horizon }: Choices, period: Period): number {
  if (!horizon) return DEFAULT_HORIZON;
  const count = Math.round((horizon.count * PERIOD_LENGTH[horizon.period]) / PERIOD_LENGTH[period]);
  return Math.min(Math.max(count, 1), MAX_HORIZON);
}

export function withoutGamePrefix(message: string): string {
  return message.replace(/^(game(: | (?=is missing)))+/i, "");
}

/** The options, with no key for what is not asked; or else what is wrong with the game's text. */
export function optionsOf(choices: Choices, period: Period): { options?: ModelOptions; gameFault?: string } {
  const { seasonal, momentum, kernel, backend, game, window, paths, seed, chances, scenarios } = choices;
  const events = choices.events.filter(({ dates }) => dates.length > 0);
  try {
    const options: ModelOptions = {
      ...{ horizon: periodsAhead(choices, period), seasonal, momentum, kernel, backend },
      ...(game && { game: game === "learn" ? game : parseGame(parseJson(game.text)) }),
      ...(game && window !== undefined && { window }),
      ...(events.length > 0 && { events }),
      ...(chances.length > 0 && { chances }),
      ...(scenarios.length > 0 && !game && { scenarios }),
      ...(paths !== undefined && { paths }),
      ...(seed !== undefined && { seed }),
    };
    return { options };
  } catch (error) {
    if (error instanceof InputError) return { gameFault: withoutGamePrefix(error.message) };
    throw error;
  }
}

/** Those that bear on a backtest, so that a new question does not start it again. */
export function backtestOptionsOf({ chances, scenarios, paths, ...rest }: ModelOptions): ModelOptions {
  return rest;
}
