import { expect, it } from "vitest";
import type { Series } from "../../src/data/series.js";
import { threadsFor } from "../../src/forecast/threads.js";

const panel = (groups: number, periods: number) =>
  new Array(groups).fill({ observations: new Array(periods) }) as Series[];

it("starts a thread only for work that repays its warm-up", () => {
  expect(threadsFor("forecast", panel(3, 50), {}, 8)).toBeLessThanOrEqual(1);
  expect(threadsFor("backtest", panel(10, 292), { origins: 60 }, 2)).toBe(1);
  expect(threadsFor("backtest", panel(10, 292), { origins: 60 }, 8)).toBe(4);
  expect(threadsFor("forecast", panel(2000, 50), {}, 8)).toBe(8);
});

it("spreads even short groups that each fit a game, one to a thread", () => {
  expect(threadsFor("backtest", panel(3, 20), { game: { spec: "learn", window: 12 } }, 8)).toBe(3);
});
