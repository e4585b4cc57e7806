import { type Random, seededRandom } from "../../common/random.js";
import { addScaled, scale, split, subtractMultiple, sum } from "../../numerics/vectors.js";
import type { Future, Spread } from "./future.js";
import { drawScale } from "./student.js";

const ROUNDING = 1e-10;

/** `rank` vectors whose outer products add up to a covariance, by Cholesky's method. The matrix may be singular. */
function factorsOf(covariance: Float64Array, size: number, rank: number): Float64Array[] {
  const rest = covariance.slice();
  const least = ROUNDING * split(rest, size).reduce((trace, row, index) => trace + row[index], 0);
  const factors: Float64Array[] = [];
  for (let pivot = 0; pivot < size && factors.length < rank; pivot++) {
    if (!(rest[pivot * size + pivot] > least)) continue;
    const factor = scale(rest.slice(pivot * size, (pivot + 1) * size), rest[pivot * size + pivot] ** -0.5);
    for (let row = pivot; row < size; row++) subtractMultiple(rest, row * size, factor[row], factor, 0, size);
    factors.push(factor);
  }
  while (factors.length < rank) factors.push(new Float64Array(size));
  return factors;
}

/** Adds a Gaussian draw to the changes of each period. It takes as many random numbers whatever the spread's values. */
function gaussianOf({ direction, level, noise, correlations }: Spread, size: number, isNoisy: boolean) {
  const periods = level.length;
  const covariance = new Float64Array(periods ** 2).map((_, entry) => {
    const [i, j] = [Math.floor(entry / periods), entry % periods];
    return i === j ? level[i] + (isNoisy ? noise[i] : 0) : (correlations?.[i][j] ?? 0) * Math.sqrt(level[i] * level[j]);
  });
  const [overTime, overLevels] = [
    factorsOf(covariance, periods, periods),
    factorsOf(direction.covariance, size, direction.rank),
  ];
  const change = new Float64Array(size);
  return (changes: Float64Array[], { normal }: Random): void => {
    for (const course of overTime) {
      change.fill(0);
      for (const factor of overLevels) addScaled(change, normal(), factor);
      for (let period = 0; period < periods; period++) addScaled(changes[period], course[period], change);
    }
  };
}

function sampled(shares: Float64Array, people: number, { uniform }: Random): Float64Array {
  const counts = new Float64Array(shares.length);
  for (let person = 0; person < people; person++) {
    let level = 0;
    for (let rest = uniform() - shares[0]; rest > 0 && level < shares.length - 1; rest -= shares[level]) level++;
    counts[level]++;
  }
  return scale(counts, 1 / people);
}

/** One of several futures whose errors are in part the same. */
export interface Company {
  /** Tells the futures apart. */
  member: number;
  /** The part of the variance that they share, in each period. */
  shared: number[];
}

/** Each call draws the shares of every period ahead. The same seed gives the same draws. */
export function createDraws(future: Future, seed: number, company?: Company): () => Float64Array[] {
  const { shares, spreads, modes, people } = future;
  const size = shares[0].length;
  const common = seededRandom(seed);
  const own = seededRandom(Math.imul(seed + 1, 0x9e3779b1) + 1 + (company?.member ?? 0));
  // Beside the noise of a few people, the doubt about the level's shape is nothing.
  const parts = spreads.slice(0, people ? 1 : 2).map((spread) => gaussianOf(spread, size, !people));
  const gaussian = (random: Random): Float64Array[] => {
    const changes = shares.map(() => new Float64Array(size));
    for (const add of parts) add(changes, random);
    return changes;
  };
  return () => {
    const factor = drawScale(common);
    const changes = gaussian(common);
    if (company) {
      const { shared } = company;
      for (const [period, change] of gaussian(own).entries())
        addScaled(scale(changes[period], Math.sqrt(shared[period])), Math.sqrt(1 - shared[period]), change);
    }
    for (const mode of modes) {
      const amount = own.normal();
      for (const [period, change] of changes.entries()) addScaled(change, amount, mode[period]);
    }
    return changes.map((drawn, period) => {
      for (let level = 0; level < size; level++)
        drawn[level] = Math.max(0, shares[period][level] + factor * drawn[level]);
      scale(drawn, 1 / sum(drawn));
      return people ? sampled(drawn, people, own) : drawn;
    });
  };
}
