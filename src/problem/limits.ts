/** The largest problems accepted; docs/problem-files.md states them. */
export const LIMITS = {
  dimensions: 3,
  nodesPerAxis: 2049,
  /** In space and time together, summed over the populations. */
  nodes: 1_000_000,
  /** Space nodes, when the kernel is not a constant: it has their square in entries. */
  kernelNodes: 4225,
  horizon: 1e6,
  sobolevOrder: 6,
  populations: 6,
  /** Numbers and functions together. */
  unknowns: 12,
  /** The waves that make up all the unknown functions. */
  waves: 100,
  formulaLength: 20_000,
  formulaDepth: 500,
} as const;
