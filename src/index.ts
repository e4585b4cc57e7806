export type { BackendName } from "./backend/names.js";
export { InputError } from "./common/errors.js";
export { type Gradcheck, type GradcheckOptions, gradcheck } from "./experiments/gradcheck.js";
export type { Method, Parameters, ProblemSpec } from "./problem/spec.js";
export { createFunctional, type Functional } from "./solver/own-descent.js";
export { solve } from "./solver/solve.js";
export type { Fields, Progress, Solution, SolveOptions, Status } from "./solver/types.js";
