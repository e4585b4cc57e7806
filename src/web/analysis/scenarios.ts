import { InputError } from "../../common/errors.js";
import { decodeJson, parseJson } from "../../common/json.js";
import { MAX_SCENARIOS } from "../../forecast/limits.js";
import { parseScenario, type Scenario } from "../../forecast/scenarios/schema.js";
import { freeName } from "./analysis.js";

/** The list with one more, under a name of its own. */
export function withScenario(all: Scenario[], scenario: Scenario): Scenario[] {
  if (all.length >= MAX_SCENARIOS) throw new InputError(`an analysis holds at most ${MAX_SCENARIOS} scenarios.`);
  const taken = all.map(({ name }) => name);
  return [...all, { version: 1, ...scenario, name: freeName(scenario.name, taken) }];
}

export async function scenarioIn(file: File): Promise<Scenario> {
  return parseScenario(parseJson(decodeJson(new Uint8Array(await file.arrayBuffer()))));
}

const LARGEST_SCENARIO_BYTES = 100_000;

/** Tells a dropped scenario from data. */
export async function isScenarioFile(file: File): Promise<boolean> {
  return file.size <= LARGEST_SCENARIO_BYTES && Boolean(await scenarioIn(file).catch(() => undefined));
}
