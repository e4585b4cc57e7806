/** Bad input or usage. The message is for the user: it names the field or row, the value and the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
}

const LONGEST_QUOTE = 60;

/** A user's value as it appears in a message: quoted, on one line, and short. */
export function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? String(value));
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Does the work, and puts the name of the field or place before the message of any InputError. */
export function naming<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
