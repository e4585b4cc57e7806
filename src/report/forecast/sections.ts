// A forecast's results by topic, in reading order. The report, the page, the terminal and the files all follow this list.
import type { Reading } from "../../data/read-series.js";
import { type AnyForecast, wholeOf } from "./groups.js";
import type { DisplayTable } from "./tables.js";
import { answersTopic } from "./topics/answers.js";
import { chancesTopic } from "./topics/chances.js";
import { driversTopic } from "./topics/drivers.js";
import { eventsTopic } from "./topics/events.js";
import { gameTopic } from "./topics/game.js";
import { groupsTopic } from "./topics/groups.js";
import { outlookTopic } from "./topics/outlook.js";
import { pollstersTopic } from "./topics/pollsters.js";
import { scenariosTopic } from "./topics/scenarios.js";
import type { Content, Figure, Topic } from "./topics/topic.js";
import type { ChartOptions } from "./view.js";

const TOPICS = {
  outlook: outlookTopic,
  events: eventsTopic,
  drivers: driversTopic,
  chances: chancesTopic,
  groups: groupsTopic,
  pollsters: pollstersTopic,
  scenarios: scenariosTopic,
  answers: answersTopic,
  game: gameTopic,
} satisfies Record<string, Topic>;

export type TopicName = keyof typeof TOPICS;

export interface Section extends Content {
  name: TopicName;
  lines: string[];
  tables: DisplayTable[];
  /** Made on demand, as the terminal has no use for them. */
  figures(options: ChartOptions): Figure[];
}

/** The topics that this result has something on. */
export function sectionsOf(reading: Reading, result: AnyForecast): Section[] {
  const subject = { reading, result, whole: wholeOf(result) };
  return (Object.keys(TOPICS) as TopicName[]).flatMap((name) => {
    const content = TOPICS[name](subject);
    return content ? [{ name, lines: [], tables: [], figures: () => [], ...content }] : [];
  });
}
