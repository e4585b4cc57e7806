import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Reading } from "../../data/read-series.js";
import { summaryOf } from "../../forecast/narrative/summary.js";
import type { GroupForecast } from "../../forecast/types.js";
import { type AnyBacktest, seriesOfGroup } from "../../report/forecast/groups.js";
import { sectionsOf } from "../../report/forecast/sections.js";
import { Card } from "../ui/card.js";
import { plainChoices, Select } from "../ui/controls.js";
import { Notes } from "../ui/notes.js";
import { SectionView } from "./section-view.js";

interface GroupCardProps {
  reading: Reading;
  forecast: GroupForecast;
  backtest?: AnyBacktest;
  wholeHistory: boolean;
}

/** One group in full, once it is chosen. */
export function GroupCard({ reading, forecast: { groups }, backtest, wholeHistory }: GroupCardProps): VNode {
  const [name, setName] = useState<string>();
  const group = groups.find((each) => each.name === name);
  const sections = useMemo(
    () => group && sectionsOf({ ...reading, series: seriesOfGroup(reading, group.name) }, group),
    [reading, group],
  );
  const skill = backtest && "groups" in backtest ? backtest.groups.find((each) => each.name === name) : undefined;
  const choices = [{ value: undefined, text: "none" }, ...plainChoices(groups.map((each) => each.name))];
  return (
    <Card title="One group in full">
      <Select label="Group to show" choices={choices} value={group?.name} onChange={setName} />
      <Notes lines={group ? summaryOf(group, skill, reading.settings) : []} />
      {sections?.map((section) => (
        <SectionView key={`${name} ${section.name}`} section={section} wholeHistory={wholeHistory} />
      ))}
      <Notes lines={group?.description ?? []} />
    </Card>
  );
}
