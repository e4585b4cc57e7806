import { addConstant, dot, smallest, sum } from "./vectors.js";

/** A relative error in mass that is only rounding. */
const ROUNDING = 1e-13;

/** Moves m to the nearest density with this mass, max(m − level, floor). The level is found by Michelot's iteration. */
export function projectDensity(m: Float64Array, cells: Float64Array, mass: number, floor: number = 0): Float64Array {
  const surplus = dot(cells, m) - mass;
  const hasMass = Math.abs(surplus) <= ROUNDING * mass;
  if (floor === -Infinity) return hasMass ? m : addConstant(m, -surplus / sum(cells));
  if (hasMass && smallest(m) >= floor) return m;
  let level = -Infinity;
  for (;;) {
    let excess = -mass;
    let volume = 0;
    for (let node = 0; node < m.length; node++) {
      if (m[node] - level <= floor) continue;
      excess += cells[node] * m[node];
      volume += cells[node];
    }
    if (!(excess / volume > level)) break;
    level = excess / volume;
  }
  for (let node = 0; node < m.length; node++) m[node] = Math.max(m[node] - level, floor);
  return m;
}
