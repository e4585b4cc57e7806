import * as z from "zod";
import { BROWSER_BACKENDS } from "../../backend/names.js";
import type { ReadOptions } from "../../data/options.js";
import { PERIODS } from "../../data/series.js";
import { MAX_HORIZON } from "../../forecast/limits.js";
import { scenariosSchema } from "../../forecast/scenarios/schema.js";

export const ANALYSIS_VERSION = 1;

/** A game as it was typed, which need not be valid yet. */
const gameSchema = z.strictObject({ name: z.string(), text: z.string() });
export type GameText = z.output<typeof gameSchema>;

/** All that the user has chosen. It is stored, so a later key needs a default that leaves stored analyses as they are. */
export const choicesSchema = z.strictObject({
  title: z.string().default(""),
  /** The reader checks these, and names the one at fault. */
  corrections: (z.looseObject({}) as z.ZodType<ReadOptions>).default({}),
  /** With its unit, so that it stays the same length of time if the data are pooled otherwise. */
  horizon: z.strictObject({ count: z.int().min(1).max(MAX_HORIZON), period: z.enum(PERIODS) }).optional(),
  seasonal: z.boolean().default(true),
  momentum: z.boolean().default(false),
  kernel: z.boolean().default(false),
  backend: z.enum(BROWSER_BACKENDS).default("float64"),
  chances: z.array(z.string()).default([]),
  events: z.array(z.strictObject({ name: z.string(), dates: z.array(z.string()) })).default([]),
  scenarios: scenariosSchema.default([]),
  /** The game in use, and all that the user has written. */
  game: z.union([z.literal("learn"), gameSchema]).optional(),
  games: z.array(gameSchema).default([]),
  window: z.int().optional(),
  paths: z.int().optional(),
  seed: z.int().optional(),
});

export type Choices = z.output<typeof choicesSchema>;

/** The page's one state: every view, result and download follows from it. */
export interface Analysis {
  id: string;
  /** When it was last changed, in milliseconds since 1970. */
  changed: number;
  /** The data, read as one table. */
  files: File[];
  choices: Choices;
}

/** The props of each group of controls. */
export interface Editing {
  choices: Choices;
  change(part: Partial<Choices>): void;
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

export function newAnalysis(files: File[], choices: Choices = choicesSchema.parse({})): Analysis {
  return { id: newId(), changed: Date.now(), files, choices };
}

const NAMED_FILES = 3;

export function dataName(files: File[]): string {
  return files.length > NAMED_FILES ? `${files.length} files` : files.map(({ name }) => name).join(", ");
}

export function nameOf({ choices, files }: Analysis): string {
  return choices.title || dataName(files);
}

/** A name fit for a file on any system, and for a shell without quotes. */
export function stemOf(name: string): string {
  const words = name.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ["untitled"];
  return [...words.join("-")].slice(0, 60).join("");
}

/** What the names of an analysis's downloads start with. */
export function analysisStem({ choices, files }: Analysis): string {
  return stemOf(choices.title || files[0].name.replace(/(\.\w+)+$/, ""));
}

/** The name, with a number after it if it is taken. */
export function freeName(name: string, taken: string[]): string {
  let free = name;
  for (let number = 2; taken.includes(free); number++) free = `${name.replace(/ \d+$/, "")} ${number}`;
  return free;
}
