/** The reference grid has at least this many cells, and this many steps per unit of time. */
const CELLS = 400;
const STEPS_PER_TIME = 400;

export interface DensityRun {
  u(x: number, t: number): number;
  m0(x: number[]): Float64Array;
  horizon: number;
  /** Nodes of the grid to be refined. */
  space: number;
  time: number;
}

export interface FineDensity {
  x: number[];
  /** Trapezoid weights. */
  widths: Float64Array;
  /** m on the fine nodes, at each coarse time. */
  levels: Float64Array[];
  /** Fine cells per coarse cell. */
  refinement: number;
}

/**
 * Marches m_t = m_xx − (m u_x)_x on [−1, 1] for a given u, by finite volumes and BDF2 on a much finer grid.
 * It shares nothing with the functional, so that it can serve as the truth.
 */
export function marchDensity({ u, m0, horizon, space, time }: DensityRun): FineDensity {
  const refinement = Math.max(2, Math.ceil(CELLS / (space - 1)));
  const substeps = Math.max(2, Math.ceil((STEPS_PER_TIME * Math.min(horizon, 10)) / (time - 1)));
  const cells = refinement * (space - 1);
  const [h, k] = [2 / cells, horizon / (time - 1) / substeps];
  const x = Array.from({ length: cells + 1 }, (_, i) => (2 * i) / cells - 1);
  const widths = Float64Array.from(x, (_, i) => (i === 0 || i === cells ? h / 2 : h));

  let current = m0(x);
  let previous = current;
  const levels = [current];
  for (let step = 1; step <= substeps * (time - 1); step++) {
    // m_t ≈ (a m⁺ − b m + c m⁻) / k; the first step has no m⁻ and is backward Euler.
    const [a, b, c] = step === 1 ? [1, 1, 0] : [1.5, 2, 0.5];
    const known = current.map((m, i) => (widths[i] * (b * m - c * previous[i])) / k);
    const diagonal = widths.map((width) => (a * width) / k);
    const values = x.map((position) => u(position, step * k));
    [previous, current] = [current, implicitStep(diagonal, known, values, h)];
    if (step % substeps === 0) levels.push(current);
  }
  return { x, widths, levels, refinement };
}

/** Solves diagonal·m + (flux out of each cell) = known, by the Thomas algorithm. Overwrites both arrays. */
function implicitStep(diagonal: Float64Array, known: Float64Array, u: number[], h: number): Float64Array {
  const last = known.length - 1;
  // The flux m u_x − m_x from node i to i + 1 is rightward(i)·m[i] − leftward(i)·m[i + 1].
  const rightward = (i: number): number => (1 + (u[i + 1] - u[i]) / 2) / h;
  const leftward = (i: number): number => (1 - (u[i + 1] - u[i]) / 2) / h;
  for (let i = 0; i < last; i++) {
    diagonal[i] += rightward(i);
    const factor = rightward(i) / diagonal[i];
    diagonal[i + 1] += leftward(i) * (1 - factor);
    known[i + 1] += factor * known[i];
  }
  known[last] /= diagonal[last];
  for (let i = last - 1; i >= 0; i--) known[i] = (known[i] + leftward(i) * known[i + 1]) / diagonal[i];
  return known;
}
