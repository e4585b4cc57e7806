import { describe, expect, it } from "vitest";
import { costChart } from "../../src/report/solution/diagnostics.js";
import { heatMapChart } from "../../src/report/solution/heat-maps.js";
import { profileChart } from "../../src/report/solution/profiles.js";
import { toSvg } from "../../src/report/svg.js";
import { sweepChart } from "../../src/report/sweep/charts.js";

const level = [1, 2, 3];
const view = {
  t: [0, 0.5, 1],
  axes: [[-1, 0, 1]],
  u: [level, level, level],
  m: [level, level, level],
  relativeCost: [0.01, 1],
};

describe("charts", () => {
  it("mark the trust horizon only when it cuts the run short", async () => {
    const cut = { ...view, trustHorizon: { time: 0.5, limitedBy: "noise" as const } };
    const whole = { ...view, trustHorizon: { time: 1, limitedBy: "horizon" as const } };
    expect(await toSvg(costChart(cut))).toContain(">trust horizon<");
    expect(await toSvg(costChart(whole))).not.toContain(">trust horizon<");
    expect((await toSvg(profileChart(cut, "u"))).match(/>t = [^<]*past trust/g)).toEqual([">t = 1 (past trust"]);
  });

  it("put a band of the estimated error round each field", () => {
    const estimatedError = { u: [0, 0.5, 1], m: [0, 0.5, 1] };
    const bandAt = (field: "u" | "m") =>
      (profileChart({ ...view, estimatedError }, field, { levels: [1] }) as any).data.values.find(
        ({ high, x }: any) => high && x === 0,
      );
    // Under trapezoid weights the values 1, 2, 3 have the variance 1/2 and the mean square 9/2.
    expect(bandAt("u").high).toBeCloseTo(2 + 0.5 * Math.sqrt(0.5), 12);
    expect(bandAt("m").low).toBeCloseTo(2 - 0.5 * Math.sqrt(4.5), 12);
  });

  it("draw a cost of exactly 0, which no logarithmic axis can", async () => {
    const svg = await toSvg(costChart({ ...view, relativeCost: [0, 1] }));
    expect(svg).toMatch(/d="M180,220L360,0"/);
  });

  it("put the first axis across and the second up", () => {
    const plane = [
      [1, 2],
      [3, 4],
      [5, 6],
    ];
    const { data } = heatMapChart(
      {
        ...view,
        axes: [
          [-1, 0, 1],
          [0, 4],
        ],
        u: [plane],
      },
      "u",
      [0],
    ) as any;
    expect(data.values[3]).toMatchObject({ left: -0.5, right: 0.5, bottom: 2, top: 4, value: 4 });
  });

  it("keep a user's text as text", async () => {
    const rows = [{ run: 1, kernel: "x<y", status: "converged" as const, message: "", J: 1 }];
    expect(await toSvg(sweepChart(rows, { x: "kernel", y: "J" }))).toContain(">x&lt;y<");
  });
});
