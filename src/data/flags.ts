import type { Range, ReadOptions } from "./options.js";

// Every note, warning and error reads whole without a flag. The flags that bear on it stand in brackets: "(--levels)".

/** Options whose flag is repeated for each value. */
const REPEATED = ["where", "range", "driver"];
/** Quoted text is the user's own, whatever it looks like; a long quote ends in an ellipsis. */
const QUOTE_OR_FLAGS = /"(?:[^"\\…]|\\.)*["…]| \(--([a-z-]+)(?:"[^"]*"|'[^']*'|[^()])*\)/g;
const VALUE = /^ \(--[a-z-]+[ =](?:([^\s"']+)|"(.*)"|'(.*)')\)$/;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/, "-$&").toLowerCase()}`;
}

/** A message for someone who has no command line. */
export function withoutFlags(message: string): string {
  return message.replace(QUOTE_OR_FLAGS, (text, flag) => (flag ? "" : text));
}

/** The options that a message refers to. */
export function optionsIn(message: string): (keyof ReadOptions)[] {
  const flags = [...message.matchAll(QUOTE_OR_FLAGS)].flatMap(([, flag]) => flag ?? []);
  return flags.map((flag) => flag.replace(/-(\w)/, (_, letter) => letter.toUpperCase()) as keyof ReadOptions);
}

/** The remedies that a note or a warning offers: each bracket that holds one flag and its value. */
export function remediesIn(message: string): ReadOptions[] {
  return [...message.matchAll(QUOTE_OR_FLAGS)].flatMap(([text, flag]): ReadOptions | never[] => {
    const [, plain, double, single] = (flag && VALUE.exec(text)) || [];
    const value = plain ?? double ?? single?.replaceAll("'\\''", "'");
    if (value === undefined) return [];
    const [option] = optionsIn(text);
    if (option === "range") return { range: [value.split(",").map(Number) as Range] };
    return { [option]: ["where", "driver", "score"].includes(option) ? [value] : value };
  });
}

/** Options as they are typed in a shell. The file's name is no flag. */
export function asFlags({ name: _, ...options }: ReadOptions): string {
  const flags = Object.entries(options).flatMap(([option, value]: [string, unknown]) => {
    if (value === undefined) return [];
    const parts = (Array.isArray(value) ? value : [value === "\t" ? "tab" : (value ?? "none")]).map(String);
    // One value is a list parted by commas; a repeated flag is taken as it is.
    const isRepeated = REPEATED.includes(option) || parts.some((part) => part.includes(","));
    const values = isRepeated ? parts : [parts.join(",")];
    return values.map((text) => `${flagOf(option)}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`);
  });
  return flags.join(" ");
}

export function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_.,:/+-][\p{L}\p{N}_.,:/+=-]*$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}
