import { directionOf } from "../../../forecast/narrative/findings.js";
import { asWords } from "../../../forecast/narrative/words.js";
import { formatNumber } from "../../text.js";
import type { Topic } from "./topic.js";

/** A driver's unit may be a cent or a billion, so its effect goes by significant digits. */
function effectText(net: number): string {
  return `${net > 0 ? "+" : ""}${formatNumber(100 * net)}`;
}

export const driversTopic: Topic = ({ whole }) => {
  if (!whole?.drivers?.length) return undefined;
  return {
    title: "Drivers",
    lines: ["A driver has moved together with sentiment, which does not prove that it is the cause."],
    tables: [
      {
        caption: "The change of net sentiment, in points, that goes with one more unit of each driver",
        header: ["driver", "effect", "80% interval", "95% interval", "more than noise"],
        rows: whole.drivers.map(({ name, net, intervals }) => [
          asWords(name),
          effectText(net),
          intervals["80"].map(effectText).join(" to "),
          intervals["95"].map(effectText).join(" to "),
          directionOf(intervals["95"].map(Math.sign) as [number, number]) === 0 ? "no" : "yes",
        ]),
      },
    ],
  };
};
