export const DEFAULT_HORIZON = 4;
export const MAX_HORIZON = 120;

/** The fewest periods with data that can be forecast, and backtested. */
export const MIN_HISTORY = 6;
export const MIN_BACKTEST_HISTORY = 10;

/** The periods with data that a stated game is fitted to. */
export const DEFAULT_WINDOW = 30;
export const MAX_WINDOW = 750;

export const MAX_SCENARIOS = 20;
export const MAX_PUSHES = 12;
export const MAX_CHANCES = 20;
export const MAX_EVENTS = 8;
export const MAX_DRIVERS = 8;
export const MAX_PATHS = 100_000;
export const DEFAULT_SEED = 1;
export const MAX_GROUPS = 2000;
export const MAX_POLLSTERS = 1000;
/** The numbers in all the forecast periods of a run with groups or pollsters. It bounds the memory. */
export const MAX_NUMBERS = 10_000_000;
/** The past periods of a series, gaps included, and the numbers in all those of a run. The latest are given. */
export const MAX_HISTORY_PERIODS = 3000;
export const MAX_HISTORY_NUMBERS = 1_000_000;

export const MAX_AXES = 2;
/** Levels on one axis, or pairs of levels on two. */
export const MAX_LEVELS = 441;
