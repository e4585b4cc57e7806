import { counted } from "../../data/wording.js";
import type { Solution } from "../../solver/types.js";
import type { Fit } from "../model/fit.js";
import type { Window } from "./surveys.js";

const NOTABLE_SCATTER = 1.5;

/** The fit of a stated game in plain words. `dates` are those of the window's periods. */
export function describeFit(
  subject: string,
  { series: { period }, pollsters }: Fit,
  { surveys, assumedSize }: Window,
  dates: string[],
  { fit, parameters }: Solution,
): string[] {
  const polls = pollsters.length > 0 ? `: ${counted(surveys.length, "poll")}, each less its pollster's lean` : "";
  const lines = [
    `${subject}, fitted to the ${counted(dates.length, period)} from ${dates[0]} to ${dates.at(-1)}${polls}.`,
  ];
  if (assumedSize) {
    lines.push(
      `Where no sample size is given, ${counted(assumedSize, "answer")} are assumed, from the scatter between periods. ` +
        "That is generous to the game.",
    );
  }
  if (fit) {
    lines.push(
      `It ${fit.explained ? "explains" : "does not explain"} the surveys to within their sampling noise: ` +
        `χ² is ${fit.chiSquared.toFixed(0)} on ${fit.degreesOfFreedom} degrees of freedom.`,
    );
  }
  if (parameters.dataWeight < 1 / NOTABLE_SCATTER) {
    lines.push(
      `The surveys scatter about the fit with ${(1 / parameters.dataWeight).toFixed(1)} times their sampling variance.`,
    );
  }
  return lines;
}
