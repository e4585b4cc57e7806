import { getSystemErrorMap } from "node:util";
import { InputError } from "../common/errors.js";

/** Turns a failure of the file system into a message for the user, and passes any other error through. */
export function explainSystemError(error: unknown, attempt: string): unknown {
  const errno = error instanceof Error ? (error as NodeJS.ErrnoException).errno : undefined;
  const [code, reason] = getSystemErrorMap().get(errno ?? 0) ?? [];
  if (reason === undefined) return error;
  return new InputError(`Cannot ${attempt}: ${code === "EISDIR" ? "it is a folder" : reason}.`);
}
