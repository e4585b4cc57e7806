import type { Future } from "./futures/future.js";
import type { Source } from "./model/forward.js";
import type { Forecast } from "./types.js";

/** What a game, calibrated, stated or learnt, says of the periods ahead. */
export interface Prediction
  extends Pick<Forecast, "status" | "message" | "trustedPeriods" | "estimates" | "fit" | "gameWeight"> {
  future: Future;
  futureOf(source: Source): Future;
  /** The rest of a forecast, which a backtest does not need. */
  explain(): Promise<Pick<Forecast, "description" | "warnings" | "problem" | "scenarios" | "inferred">>;
}
