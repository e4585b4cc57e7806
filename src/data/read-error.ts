import { InputError } from "../common/errors.js";
import { asFlags, withoutFlags } from "./flags.js";
import type { ReadOptions } from "./options.js";

/** One way to read a file that does not settle the matter itself. */
export interface ReadingChoice {
  /** In plain words. */
  description: string;
  /** To add to the options already given. */
  options: ReadOptions;
}

/** A file that could not be read, with what a form needs to let the user put it right. */
export class ReadError extends InputError {
  /** The message, less its flags and its list of choices. */
  readonly reason: string;
  /** The file's columns and sheets, and the settings in force, as far as reading got. */
  columns: string[] = [];
  sheets: string[] = [];
  settings: ReadOptions = {};

  constructor(
    private readonly text: string,
    /** The option that may settle it. */
    readonly option?: keyof ReadOptions,
    /** The likely readings, the likeliest first. */
    readonly choices: ReadingChoice[] = [],
  ) {
    const lines = choices.map(({ description, options }) => `  ${description}:\n    ${asFlags(options)}`);
    super([text, ...lines].join("\n"));
    this.reason = withoutFlags(text);
  }

  /** The same error, said of a file. */
  within(name: string): ReadError {
    return new ReadError(`${name}: ${this.text}`, this.option, this.choices);
  }
}

/** A choice for each value of one option. */
export function choicesOf<Option extends keyof ReadOptions>(
  option: Option,
  values: [value: ReadOptions[Option], description: string][],
): ReadingChoice[] {
  return values.map(([value, description]) => ({ description, options: { [option]: value } }));
}
