import { printable } from "../report/text.js";

/** Writes to stdout and waits until a slow reader has taken it all. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // A reader that has seen enough (`| head`) closes the pipe, which is no failure.
    process.stdout.write(`${text}\n`, (error) => (error && !isClosedPipe(error) ? reject(error) : resolve()));
  });
}

/** Tells the user something on stderr. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Keeps stdout for `print`: whatever a library logs goes to stderr. */
export function reserveStdout(): void {
  console.log = console.info = console.debug = console.error;
  // The native backend would report the processor's features at every start.
  process.env.TF_CPP_MIN_LOG_LEVEL ??= "1";
  // Without listeners a failed write is an uncaught exception; `print` reports it instead.
  process.stdout.on("error", () => {});
  process.stderr.on("error", () => {});
}

function isClosedPipe(error: NodeJS.ErrnoException): boolean {
  return error.code === "EPIPE";
}
