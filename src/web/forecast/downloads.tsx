import type { VNode } from "preact";
import type { Reading } from "../../data/read-series.js";
import { csvFilesOf } from "../../report/forecast/csv/files.js";
import type { AnyBacktest } from "../../report/forecast/groups.js";
import { type Analysis, analysisStem } from "../analysis/analysis.js";
import { commandOf } from "../analysis/command.js";
import { Card } from "../ui/card.js";
import { Button } from "../ui/controls.js";
import { CopyButton } from "../ui/copy-button.js";
import { download } from "../ui/download.js";
import type { ForecastOutput } from "../worker/forecast.js";

interface DownloadsProps {
  analysis: Analysis;
  reading: Reading;
  shown: ForecastOutput;
  backtest?: AnyBacktest;
  /** Whether a newer forecast is on its way. */
  isStale: boolean;
}

export function Downloads({ analysis, reading, shown, backtest, isStale }: DownloadsProps): VNode {
  const command = commandOf(analysis, shown.options);
  return (
    <>
      <Card title="For a spreadsheet">
        <div class="actions">
          {csvFilesOf(reading, shown.forecast, backtest).map(({ name, title, write }) => (
            <Button
              key={name}
              disabled={isStale}
              onClick={() => download(`${analysisStem(analysis)}-${name}`, "csv", write())}
            >
              {title} (CSV)
            </Button>
          ))}
        </div>
      </Card>
      <Card
        title="Repeat it from the command line"
        class="later"
        actions={<CopyButton what="command" text={command} />}
      >
        <pre>{command}</pre>
        <small>
          Run it in the folder of the data, in a shell such as bash. It writes the report and all the tables.
        </small>
      </Card>
    </>
  );
}
