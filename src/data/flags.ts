import type { ReadOptions } from "./options.js";

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/, "-$&").toLowerCase()}`;
}

/** Options as they are typed in a shell. */
export function asFlags(options: ReadOptions): string {
  const flags = Object.entries(options).flatMap(([option, value]: [string, unknown]) => {
    const parts = [value ?? "none"].flat().map(String);
    // One value is a list parted by commas; a repeated flag is taken as it is.
    const values = parts.some((part) => part.includes(",")) ? parts : [parts.join(",")];
    return values.map((text) => `${flagOf(option)}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`);
  });
  return flags.join(" ");
}

function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_.,:/+-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}
