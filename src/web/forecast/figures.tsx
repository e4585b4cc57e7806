import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Reading } from "../../data/read-series.js";
import type { GroupForecast } from "../../forecast/types.js";
import { forecastTables } from "../../report/forecast/all-tables.js";
import { forecastFigures } from "../../report/forecast/figures.js";
import { type AnyForecast, seriesOfGroup } from "../../report/forecast/groups.js";
import { Card } from "../ui/card.js";
import { Chart } from "../ui/chart.js";
import { Checkbox, plainChoices, Select } from "../ui/controls.js";
import { useWidth } from "../ui/hooks.js";
import { Notes } from "../ui/notes.js";
import { Table } from "../ui/table.js";

/** The charts and tables of a forecast. */
export function Figures({ reading, forecast }: { reading: Reading; forecast: AnyForecast }): VNode {
  const [ref, width] = useWidth();
  const [wholeHistory, setWholeHistory] = useState(false);
  const figures = useMemo(
    () => forecastFigures(reading, forecast, { width, wholeHistory }),
    [reading, forecast, width, wholeHistory],
  );
  return (
    <>
      <Checkbox label="Show the whole history" value={wholeHistory} onChange={setWholeHistory} />
      <div ref={ref} class="charts">
        {figures.map(({ name, title, spec }) => (
          <Chart key={name} title={title} spec={spec} />
        ))}
      </div>
      {forecastTables(forecast).map((table) => (
        <Table {...table} />
      ))}
    </>
  );
}

/** One group in full, once it is chosen. */
export function GroupCard({ reading, forecast: { groups } }: { reading: Reading; forecast: GroupForecast }): VNode {
  const [name, setName] = useState<string>();
  const group = groups.find((each) => each.name === name);
  const own = useMemo(() => group && { ...reading, series: seriesOfGroup(reading, group.name) }, [reading, group]);
  const choices = [{ value: undefined, text: "none" }, ...plainChoices(groups.map((each) => each.name))];
  return (
    <Card title="One group in full">
      <Select label="Group to show" choices={choices} value={group?.name} onChange={setName} />
      {group && own && <Figures reading={own} forecast={group} />}
      <Notes lines={group?.description ?? []} />
    </Card>
  );
}
