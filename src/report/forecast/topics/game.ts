import type { Forecast } from "../../../forecast/types.js";
import { fitChart, pullChart } from "../game-charts.js";
import { gameTables } from "../game-tables.js";
import { partsOf } from "../groups.js";
import { perAxis, type Topic } from "./topic.js";

export const gameTopic: Topic = ({ result }) => {
  const [first] = partsOf<Forecast>(result);
  const { inferred, axes } = first;
  if (!inferred) return undefined;
  const content = { title: "The fitted game", tables: gameTables(result) };
  if ("groups" in result) return content;
  const forecast = { ...first, inferred };
  return {
    ...content,
    figures: (options) => [
      ...perAxis(axes, "fit", "The game as lines, against the surveys as dots", (axis) =>
        fitChart(forecast, { ...options, axis }),
      ),
      ...perAxis(axes, "pull", "Where people are pulled", (axis) => pullChart(forecast, { ...options, axis })),
    ],
  };
};
