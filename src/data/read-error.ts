import { InputError } from "../common/errors.js";
import type { ReadOptions } from "./options.js";

/** A file that could not be read, with what a form needs to let the user put it right. */
export class ReadError extends InputError {
  /** The file's columns and sheets, and the settings in force, as far as reading got. */
  columns: string[] = [];
  sheets: string[] = [];
  settings: ReadOptions = {};

  constructor(
    message: string,
    /** The option that may settle it. */
    readonly option?: keyof ReadOptions,
  ) {
    super(message);
  }
}
