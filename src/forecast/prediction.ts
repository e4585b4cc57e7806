import type { Solution } from "../solver/types.js";
import type { PeriodsOf } from "./periods.js";
import type { Forecast } from "./types.js";

/** What a game, calibrated or stated, says of the periods ahead. */
export interface Prediction extends Pick<Forecast, "trustedPeriods" | "description" | "warnings" | "problem"> {
  shares: Float64Array[];
  periodsOf: PeriodsOf;
  solution: Solution;
  extras: Pick<Forecast, "scenarios" | "estimates" | "fit" | "inferred">;
}
