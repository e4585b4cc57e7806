import { expect, test } from "vitest";
import { flatten } from "../../src/experiments/nodes.js";
import { randomGame } from "../../src/experiments/test-bed/games.js";

test("a random game has a truth on a grid of more nodes than a call can take arguments", async () => {
  const { truth } = await randomGame(1, { space: [201], time: 101 });
  expect(flatten(truth.m)).toHaveLength(201 * 101);
});
