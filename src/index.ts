export type { BackendName } from "./backend/names.js";
export { InputError } from "./common/errors.js";
export type { ReadHooks, ReadOptions, Scorer } from "./data/options.js";
export { type DataFile, type Reading, readSeries } from "./data/read-series.js";
export type { Group, Observation, Period, Poll, Series } from "./data/series.js";
export { type Gradcheck, type GradcheckOptions, gradcheck } from "./experiments/gradcheck.js";
export { backtest } from "./forecast/backtest.js";
export { forecast } from "./forecast/forecast.js";
export type { BacktestOptions, ForecastOptions } from "./forecast/options.js";
export type { Scenario } from "./forecast/scenarios/schema.js";
export type { GameSpec } from "./forecast/stated/schema.js";
export type {
  Backtest,
  Forecast,
  ForecastPeriod,
  GroupBacktest,
  GroupForecast,
  HorizonScores,
  PollsterForecast,
  ScenarioForecast,
} from "./forecast/types.js";
export type { GeneralSpec, Method, Parameters, ProblemSpec } from "./problem/spec.js";
export { forecastReport, type ReportOptions } from "./report/forecast/report.js";
export { createFunctional, type Functional } from "./solver/own-descent.js";
export { solve } from "./solver/solve.js";
export { storedRun } from "./solver/stored.js";
export type { Fields, GeneralSolution, Progress, Solution, SolveOptions, Status } from "./solver/types.js";
