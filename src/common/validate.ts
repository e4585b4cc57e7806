import type * as z from "zod";
import { InputError, quote } from "./errors.js";

function describe(issue: z.core.$ZodIssue, subject: string): string {
  const path = issue.path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
  const field = path.replace(/^\./, "") || subject;
  if (issue.code === "unrecognized_keys")
    return `${field}: unknown key ${issue.keys.map(quote).join(", ")}; ${issue.message}`;
  const expectation = issue.message.replace(/^(Invalid \w+|Too \w+): /, "").replace(/, received \w+$/, "");
  if (issue.input === undefined) return `${field} is missing: ${expectation}`;
  return `${field}: ${expectation}, but found ${quote(issue.input)}`;
}

function listKeys(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== "unrecognized_keys") return undefined;
  return `the keys are ${Object.keys((issue.inst as z.ZodObject).shape).join(", ")}`;
}

/** The value as the schema types it, or an InputError that names the first bad field and its value. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, subject: string): z.output<Schema> {
  const result = schema.safeParse(value, { reportInput: true, error: listKeys });
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key also makes a field go missing; the spelling is the better clue.
  throw new InputError(describe(issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0], subject));
}
