import { InputError, quote } from "../../common/errors.js";

/** A test on [−1, 1] with ν = 1 and r = −1, as formulas. */
export interface TestFormulas {
  title: string;
  horizon: number;
  /** K(x, y). */
  kernel: number | string;
  /**
   * In an ideal case, the true u(x, t), from which m and f follow.
   * Otherwise only u(x, 0): f is 0 and the truth is unknown.
   */
  u: string;
  m0: string;
  ideal: boolean;
}

/** The paper prints these exponents with the opposite sign, which diverges at the edges. */
const BUMPS = {
  central: "x^2 < 0.4^2 ? 5.57 * exp(0.4^2 / (x^2 - 0.4^2)) : 0",
  offCentre: "(x - 0.5)^2 < 0.4^2 ? 5.57 * exp(0.4^2 / ((x - 0.5)^2 - 0.4^2)) : 0",
};

const TEST_1_1: TestFormulas = {
  title: "Test 1.1: an ideal case",
  horizon: 1,
  kernel: 1,
  u: "(x^2 - 1)^2 * (t^2 + 1)",
  m0: "abs(x) < 1 ? exp(1 / (x^2 - 1)) + 0.28 : 0.28",
  ideal: true,
};

/** Section 8 of the paper. */
export const PAPER_TESTS = {
  "1.1": TEST_1_1,
  "1.2": { ...TEST_1_1, title: "Test 1.2: an oscillating ideal case", u: "0.1 * cos(2 * pi * x) * (t + 1)", m0: "0.5" },
  "2.1": {
    title: "Test 2.1: a central bump",
    horizon: 1,
    kernel: 1,
    u: "(x^2 - 1)^2",
    m0: BUMPS.central,
    ideal: false,
  },
  "2.2": {
    title: "Test 2.2: an oscillating value",
    horizon: 1,
    kernel: 1,
    u: "cos(2 * pi * x)",
    m0: "0.5",
    ideal: false,
  },
  "3.1": {
    title: "Test 3.1: a step in value and an off-centre bump",
    horizon: 1,
    kernel: 1,
    // τ(a) / (τ(a) + τ(b)) with τ(s) = exp(−1/s²), a = (1 + x)/2 and b = (1 − x)/2, divided through by τ(a).
    u: "abs(x) < 1 ? 1 / (1 + exp(4 / (1 + x)^2 - 4 / (1 - x)^2)) - 0.5 : x / 2",
    m0: BUMPS.offCentre,
    ideal: false,
  },
  "1.1-long": { ...TEST_1_1, title: "Test 1.1 up to T = 2", horizon: 2 },
  "1.1-negative": { ...TEST_1_1, title: "Test 1.1 with K = −1", kernel: -1 },
} satisfies Record<string, TestFormulas>;

export type PaperTestName = keyof typeof PAPER_TESTS;
export const PAPER_TEST_NAMES = Object.keys(PAPER_TESTS) as PaperTestName[];

export function paperTestName(name: string): PaperTestName {
  if (Object.hasOwn(PAPER_TESTS, name)) return name as PaperTestName;
  throw new InputError(`There is no test ${quote(name)}. Choose from ${PAPER_TEST_NAMES.join(", ")}.`);
}
