import type { VNode } from "preact";
import sample from "../../../examples/sample.csv?raw";
import { type Analysis, dataName, nameOf } from "../analysis/analysis.js";
import type { Shelf } from "../analysis/shelf.js";
import { Card } from "../ui/card.js";
import { Button, FileButton } from "../ui/controls.js";
import { Notice } from "../ui/notice.js";
import { Table } from "../ui/table.js";

const SCORES = {
  caption: "One score or post a row: stars, a rating, a text",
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

function Entry({ shelf, analysis }: { shelf: Shelf; analysis: Analysis }): VNode {
  const name = nameOf(analysis);
  const about = [
    analysis.choices.title && dataName(analysis.files),
    new Date(analysis.changed).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
    shelf.refusalOf(analysis) && "not kept: save it as a file",
  ];
  return (
    <li class="item">
      <span>
        <Button class="link" onClick={() => shelf.open(analysis.id)}>
          {name}
        </Button>{" "}
        <small>{about.filter(Boolean).join(" · ")}</small>
      </span>
      <Button class="small" label={`Delete ${name}`} onClick={() => shelf.remove(analysis)}>
        Delete
      </Button>
    </li>
  );
}

export function Welcome({ shelf, onPick }: { shelf: Shelf; onPick(files: File[]): void }): VNode {
  const { analyses, deleted } = shelf;
  return (
    <div class="welcome">
      <h1>Forecast public sentiment</h1>
      <p>
        Give it dated scores, posts or survey answers. It says where sentiment stands, whether the latest move is more
        than noise, and where it is heading, in a report that you can pass on.
      </p>
      <div class="drop">
        <strong>Drop a file here</strong>
        <small>CSV, TSV, JSON, Excel, OpenDocument, Parquet, SPSS or Stata, one or several; or a saved analysis</small>
        <div class="actions">
          <FileButton class="primary" multiple onPick={onPick}>
            Choose a file
          </FileButton>
          <Button onClick={() => onPick([new File([sample], "simulated-sample.csv")])}>Use the simulated sample</Button>
        </div>
      </div>
      {deleted && (
        <Notice kind="warning">
          Deleted “{nameOf(deleted)}”.{" "}
          <Button class="small" onClick={() => shelf.add(deleted)}>
            Bring it back
          </Button>
        </Notice>
      )}
      {analyses.length > 0 && (
        <Card title="Your analyses">
          <ul class="shelf">
            {analyses.map((analysis) => (
              <Entry key={analysis.id} shelf={shelf} analysis={analysis} />
            ))}
          </ul>
        </Card>
      )}
      <div class="card examples">
        <Table {...SCORES} />
        <Table {...LEVELS} />
      </div>
    </div>
  );
}
