import type { ReadHooks, ReadOptions } from "./options.js";

/** What the stages of reading share. Each fills in the settings that it infers, and notes what the user should know. */
export interface ReadContext extends ReadHooks {
  settings: ReadOptions;
  notes: string[];
  warnings: string[];
  columns: string[];
  sheets: string[];
  /** A flaw of the file that explains any error in reading it. Without one, it is warned of. */
  fault?: string;
  /** How far through a text file the latest pass has got, from 0 to 1. */
  position?: number;
}
