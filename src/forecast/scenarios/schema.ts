import * as z from "zod";
import { validate } from "../../common/validate.js";
import { problemSchema } from "../../problem/schema.js";
import { isoDate as date } from "../dates.js";
import { MAX_PUSHES, MAX_SCENARIOS } from "../limits.js";

/** A reward linear in sentiment. */
export interface Push {
  /** How far it would move the equilibrium's mean, on the scale from −1 to 1, if it were held for ever. */
  by: number;
  /** The date of its first period; by default, the first of the forecast. */
  from?: string;
  /** The date of its last period; by default it lasts for ever. */
  until?: string;
  /** Whether people know of it from the start. */
  announced?: boolean;
}

/** In one period, unforeseen, a share of the people at one level move to another. */
export interface Shock {
  date: string;
  /** A level's name, or the number that it spells. */
  from: string | number;
  to: string | number;
  share: number;
}

/** The content of a scenario file: changes to the calibrated game. With none, it is the plain forecast. */
export interface Scenario {
  $schema?: string;
  version?: 1;
  name: string;
  /** Free text for people. */
  description?: string;
  /** Several add up where they overlap. */
  push?: Push | Push[];
  /** Attraction that narrows the equilibrium's standard deviation by this fraction. A negative value widens it. */
  conformity?: number;
  shock?: Shock;
  /** A factor on the diffusion, under the same rewards. */
  volatility?: number;
}

export function pushesOf({ push = [] }: Scenario): Push[] {
  return [push].flat();
}

export const NO_BACKTEST = "a backtest cannot check a scenario, as the past holds no record of what did not happen.";

export const VOLATILITY_RANGE = [0.1, 10] as const;

function between(low: number, high: number): z.ZodNumber {
  const error = `expected a number from ${low} to ${high}`;
  return z.number(error).min(low, error).max(high, error);
}

const level = z.union([z.string(), z.number()], { error: "expected the name of a level" });
const { $schema, version, description } = problemSchema.shape;

const push = z.strictObject({
  by: z.number().describe("Held for ever, the push moves the equilibrium's mean by this, on the scale -1 to 1"),
  from: date.optional().describe("Its first period; by default the first of the forecast"),
  until: date.optional().describe("Its last period; by default it lasts for ever"),
  announced: z.boolean().optional().describe("Whether people know of it from the start; false by default"),
});

/** A union would otherwise say only that neither form fits. */
function pushError({ input }: { input?: unknown }): string | undefined {
  const issue = [input]
    .flat()
    .map((each) => push.safeParse(each).error?.issues[0])
    .find(Boolean);
  return issue && [...issue.path, issue.message].join(": ");
}

// How far a push or conformity can go depends on the data, which refuse them with their own range.
export const scenarioSchema = z
  .strictObject({
    $schema,
    version,
    name: z.string().regex(/\S/, "expected a name to show in tables and charts"),
    description,
    push: z
      .union([push, z.array(push).max(MAX_PUSHES)], { error: pushError })
      .optional()
      .describe("A reward linear in sentiment, or a list of them"),
    conformity: z
      .number()
      .optional()
      .describe("The equilibrium's standard deviation becomes 1 - this times what it was; negative values polarise"),
    shock: z
      .strictObject({ date, from: level, to: level, share: between(0, 1) })
      .optional()
      .describe("In that period, unforeseen, this share of the people at level `from` move to level `to`"),
    volatility: between(...VOLATILITY_RANGE)
      .optional()
      .describe("A factor on the diffusion, under the same rewards"),
  })
  .meta({ title: "mfgcast scenario" });

export const scenariosSchema = z
  .array(scenarioSchema)
  .max(MAX_SCENARIOS)
  .superRefine((scenarios, context) => {
    for (const [index, { name }] of scenarios.entries()) {
      if (scenarios.findIndex((other) => other.name === name) === index) continue;
      const message = `expected a name that no other scenario has, as tables tell them apart by it`;
      context.addIssue({ code: "custom", path: [index, "name"], message, input: name });
    }
  });

export function parseScenario(value: unknown): Scenario {
  return validate(scenarioSchema, value, "scenario");
}
