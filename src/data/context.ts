import type { ReadOptions } from "./options.js";

/** What the stages of reading share. Each fills in the settings that it infers, and notes what the user should know. */
export interface ReadContext {
  settings: ReadOptions;
  notes: string[];
  warnings: string[];
  columns: string[];
  sheets: string[];
}
