import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { withoutFlags } from "../../data/flags.js";
import { verdictLines } from "../../forecast/narrative/track-record.js";
import type { AnyBacktest } from "../../report/forecast/groups.js";
import { backtestHeading } from "../../report/forecast/headings.js";
import { backtestTables } from "../../report/forecast/score-tables.js";
import { SKILL_TITLE, skillChart } from "../../report/forecast/skill-chart.js";
import type { Job } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import { Chart } from "../ui/chart.js";
import { useWidth } from "../ui/hooks.js";
import { JobStatus } from "../ui/job-status.js";
import { Notes } from "../ui/notes.js";
import { Notice } from "../ui/notice.js";
import { Table } from "../ui/table.js";

function Scores({ backtest }: { backtest: AnyBacktest }): VNode {
  const [ref, width] = useWidth();
  const spec = useMemo(() => skillChart(backtest, { width }), [backtest, width]);
  return (
    <div ref={ref} class="charts">
      {backtest.warnings.map((warning) => (
        <Notice kind="warning">{withoutFlags(warning)}</Notice>
      ))}
      <Notes lines={verdictLines(backtest)} />
      <Chart title={SKILL_TITLE} spec={spec} />
      <details>
        <summary>All scores, and how often the intervals held</summary>
        {backtestTables(backtest).map((table) => (
          <Table {...table} />
        ))}
      </details>
    </div>
  );
}

export function Skill({ job }: { job: Job<"backtest"> }): VNode {
  const { output, progress } = job;
  return (
    <Card title="Track record">
      <JobStatus
        job={job}
        running="Forecasting the past…"
        done={output && `${backtestHeading(output)}.`}
        progress={progress}
        fault={job.failure && withoutFlags(job.failure.message)}
      />
      {output && <Scores backtest={output} />}
    </Card>
  );
}
