/** A problem that solves in a moment. */
export const SMALL = {
  horizon: 0.5,
  grid: { space: [9], time: 5 },
  u0: "0.1 * cos(pi * x)",
  m0: "0.5 + 0.1 * cos(pi * x)",
};

export function problemFile(changes: object = {}): Record<string, string> {
  return { "problem.json": JSON.stringify({ ...SMALL, ...changes }, null, 2) };
}
