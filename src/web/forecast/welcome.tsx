import type { ComponentChildren, VNode } from "preact";
import { Table } from "../ui/table.js";

const SCORES = {
  caption: "One score a row: stars, a rating, a classifier's output",
  header: ["date", "score"],
  rows: [
    ["2025-03-03", "0.62"],
    ["2025-03-03", "-0.15"],
    ["2025-03-04", "0.08"],
  ],
};

const LEVELS = {
  caption: "Or counts or shares per level, most negative first",
  header: ["date", "bad", "neutral", "good"],
  rows: [
    ["2025-01", "212", "431", "357"],
    ["2025-02", "198", "440", "362"],
    ["2025-03", "240", "425", "335"],
  ],
};

export function Welcome({ children }: { children: ComponentChildren }): VNode {
  return (
    <div class="welcome">
      <h1>Forecast public sentiment</h1>
      <p>
        Give it dated scores or survey answers. You get the share of each level in the coming periods, with intervals,
        and a test of whether such forecasts beat simple baselines on your own data.
      </p>
      {children}
      <div class="card examples">
        <Table {...SCORES} />
        <Table {...LEVELS} />
      </div>
    </div>
  );
}
