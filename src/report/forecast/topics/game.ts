import type { Forecast } from "../../../forecast/types.js";
import { fitChart, pullChart } from "../game-charts.js";
import { gameTables } from "../game-tables.js";
import { partsOf } from "../groups.js";
import { percent } from "../view.js";
import { perAxis, type Topic } from "./topic.js";

export const gameTopic: Topic = ({ result }) => {
  const [first] = partsOf<Forecast>(result);
  const { inferred, axes, gameWeight } = first;
  if (!inferred) return undefined;
  const content = { title: "The fitted game", tables: gameTables(result) };
  if ("groups" in result) return content;
  const forecast = { ...first, inferred };
  return {
    ...content,
    lines:
      gameWeight === undefined
        ? []
        : [`It makes up ${percent(gameWeight)} of the forecast, and the default model the rest.`],
    figures: (options) => [
      ...perAxis(axes, "fit", "The game as lines, against the surveys as dots", (axis) =>
        fitChart(forecast, { ...options, axis }),
      ),
      ...perAxis(axes, "pull", "Where people are pulled", (axis) => pullChart(forecast, { ...options, axis })),
    ],
  };
};
