import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { withoutFlags } from "../../data/flags.js";
import type { Section } from "../../report/forecast/sections.js";
import { inPieces } from "../../report/forecast/tables.js";
import { Chart } from "../ui/chart.js";
import { useWidth } from "../ui/hooks.js";
import { Notes } from "../ui/notes.js";
import { Table } from "../ui/table.js";

/** The sentences, charts and tables of one topic. */
export function SectionView({ section, wholeHistory }: { section: Section; wholeHistory: boolean }): VNode {
  const [ref, width] = useWidth();
  // The page is redrawn at each step of a backtest, and a table may have thousands of rows.
  const tables = useMemo(() => section.tables.flatMap(inPieces).map((table) => <Table {...table} />), [section]);
  const figures = useMemo(
    () => section.figures({ width, wholeHistory }).filter(({ repeats }) => !repeats),
    [section, width, wholeHistory],
  );
  return (
    <div ref={ref} class="charts">
      <Notes lines={section.lines.map(withoutFlags)} />
      {figures.map(({ name, title, spec }) => (
        <Chart key={name} title={title} spec={spec} />
      ))}
      {tables}
    </div>
  );
}
