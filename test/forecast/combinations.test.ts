import fc from "fast-check";
import { expect, it } from "vitest";
import { type Forecast, forecast, type Series } from "../../src/index.js";
import { seriesOf, sum } from "./series.js";

const cases = fc.integer({ min: 2, max: 6 }).chain((levels) => {
  const counts = fc
    .array(fc.oneof(fc.constant(0), fc.nat(400)), { minLength: levels, maxLength: levels })
    .filter((row) => sum(row) > 0);
  return fc.record({
    rows: fc.array(fc.tuple(counts, fc.constantFrom(1, 1, 1, 2, 60), fc.nat(2), fc.integer({ min: -9, max: 9 })), {
      minLength: 7,
      maxLength: 16,
    }),
    period: fc.constantFrom("hour", "week", "month"),
    sampleSize: fc.constantFrom(undefined, 1, 25, 5000),
    has: fc.subarray(["polls", "event", "driver", "groups"]),
  });
});

function expectSound({
  periods,
  history,
  latest,
  outlook,
  paths,
  chances,
  events = [],
  drivers = [],
  pollsters = [],
}: Forecast): void {
  for (const { shares, net, intervals } of [
    ...history,
    latest.expected,
    ...periods,
    ...pollsters.flatMap((each) => each.periods),
  ]) {
    const chain = [
      -1,
      intervals["95"].net[0],
      intervals["80"].net[0],
      net,
      intervals["80"].net[1],
      intervals["95"].net[1],
      1,
    ];
    if (!(Math.abs(sum(shares) - 1) < 1e-9 && chain.slice(1).every((value, index) => value >= chain[index] - 1e-9)))
      expect.fail(JSON.stringify([shares, chain]));
  }
  expect(JSON.stringify([latest, outlook, paths, chances, events, drivers, pollsters])).not.toContain("null");
  expect(Math.abs(latest.percentile - 0.5)).toBeLessThanOrEqual(0.5);
}

it("gives sound answers for any mixture of features, on any table", async () => {
  const property = fc.asyncProperty(cases, async ({ rows, period, sampleSize, has }) => {
    const steps = rows.map((_, index) => sum(rows.slice(1, index + 1).map(([, gap]) => gap)));
    const seriesWith = (table: number[][]): Series => {
      const series = seriesOf(table, { period, steps, sampleSize });
      const values = series.observations.map(({ date, step }, index) => ({
        date,
        step,
        value: rows[index][3] + index / 100,
      }));
      const polls = series.observations.map((each, index) => ({ ...each, pollster: `P${rows[index][2]}` }));
      return {
        ...series,
        ...(has.includes("polls") && { polls }),
        ...(has.includes("driver") && { drivers: [{ name: "x", values }] }),
      };
    };
    const [series, mirrored] = [
      seriesWith(rows.map(([row]) => row)),
      seriesWith(rows.map(([row]) => row.toReversed())),
    ];
    const events = has.includes("event") ? [{ name: "e", dates: [series.observations[5].date] }] : [];
    const options = { events, paths: 3, chances: ["net < 0"], horizon: 2 };
    if (!has.includes("groups")) return expectSound(await forecast(series, options));
    const { groups, total } = await forecast(
      [
        { name: "a", series },
        { name: "b", series: mirrored },
      ],
      options,
    );
    for (const each of [...groups, total]) expectSound(each);
  });
  await fc.assert(property, {
    seed: 1,
    numRuns: 12,
    endOnFailure: true,
  });
});
