import type { VNode } from "preact";
import { futureDates, timeOf } from "../../data/calendar.js";
import { counted } from "../../data/wording.js";
import { MAX_HORIZON, MAX_PUSHES } from "../../forecast/limits.js";
import { asWords } from "../../forecast/narrative/words.js";
import type { Push, Scenario, Shock } from "../../forecast/scenarios/schema.js";
import { percent, signed } from "../../report/forecast/view.js";
import { stemOf } from "../analysis/analysis.js";
import { periodsAhead } from "../analysis/request.js";
import { parseNewName } from "../analysis/typed.js";
import { Button, Checkbox, plainChoices, Select, Slider, TextField } from "../ui/controls.js";
import { downloadJson } from "../ui/download.js";
import { Fault } from "../ui/notice.js";
import { refusalOf } from "./refusal.js";
import type { Working } from "./use-results.js";

/** Dates and levels go by name, so they never move: one that the forecast lacks stays, and is refused. */
interface PartProps<Part> {
  part: Part;
  onChange(part: Part): void;
  dates: string[];
}

const EITHER_WAY = { min: -0.5, max: 0.5, step: 0.01 };

function PushFields({ part: push, onChange, dates }: PartProps<Push>): VNode {
  const { by, from = dates[0], until, announced = false } = push;
  const change = (part: Partial<Push>): void => onChange({ ...push, from, ...part });
  const ends = [{ value: undefined, text: "for ever" }, ...plainChoices(dates.filter((date) => date >= from))];
  return (
    <>
      <Slider
        label="Push the mean by"
        {...EITHER_WAY}
        text={signed(by, 2)}
        value={by}
        onChange={(by) => change({ by })}
      />
      <div class="pair">
        <Select label="Push from" choices={plainChoices(dates)} value={from} onChange={(from) => change({ from })} />
        <Select label="Push until" choices={ends} value={until} onChange={(until) => change({ until })} />
      </div>
      <Checkbox label="Announced in advance" value={announced} onChange={(announced) => change({ announced })} />
    </>
  );
}

function ShockFields({ part: shock, onChange, dates, levels }: PartProps<Shock> & { levels: string[] }): VNode {
  const change = (part: Partial<Shock>): void => onChange({ ...shock, ...part });
  const answers = levels.map((value) => ({ value, text: asWords(value) }));
  return (
    <>
      <Slider
        label="Share that the shock moves"
        {...{ min: 0, max: 1, step: 0.05 }}
        text={percent(shock.share)}
        value={shock.share}
        onChange={(share) => change({ share })}
      />
      <div class="pair">
        <Select label="From level" choices={answers} value={String(shock.from)} onChange={(from) => change({ from })} />
        <Select label="To level" choices={answers} value={String(shock.to)} onChange={(to) => change({ to })} />
      </div>
      <Select
        label="Date of the shock"
        choices={plainChoices(dates)}
        value={shock.date}
        onChange={(date) => change({ date })}
      />
    </>
  );
}

export function ScenarioForm({ index, ...props }: Working & { index: number }): VNode | null {
  const { choices, change, results } = props;
  const series = results.read.shown.output?.series;
  if (!series) return null;
  const { scenarios } = choices;
  const scenario = scenarios[index];
  const { name, shock, conformity = 0, volatility = 1 } = scenario;
  const set = (part: Partial<Scenario>): void => change({ scenarios: scenarios.with(index, { ...scenario, ...part }) });
  const pushes = [scenario.push ?? []].flat();
  const setPushes = (all: Push[]): void => set({ push: all.length > 1 ? all : all[0] });

  const { period, axes } = series;
  const { levels } = axes[0];
  const possible = futureDates(series, MAX_HORIZON);
  const dates = possible.slice(0, periodsAhead(choices, period));
  const named = [shock?.date, ...pushes.flatMap(({ from, until }) => [from, until])].flatMap((date) => date ?? []);
  const count = possible.findIndex((date) => named.every((each) => timeOf(each) <= timeOf(date))) + 1;
  const lengthen = count > dates.length && (
    <Button class="small" onClick={() => change({ horizon: { count, period } })}>
      Forecast {counted(count, period)} ahead
    </Button>
  );
  const refusal = refusalOf(props, "scenario", name, lengthen);
  const names = scenarios.map((each) => each.name);
  const firstShock = { date: dates[0], from: levels[levels.length - 1], to: levels[0], share: 0.1 };
  return (
    <fieldset class="scenario" aria-label={name}>
      <div class="row">
        <TextField
          label="Name of the scenario"
          name={`scenario-${index}`}
          value={name}
          onChange={(text) => set({ name: parseNewName(text, name, names) })}
        />
        <Button
          disabled={pushes.length >= MAX_PUSHES}
          onClick={() => setPushes([...pushes, { by: 0, from: dates[0] }])}
        >
          Add a push
        </Button>
        <Button onClick={() => set({ shock: shock ? undefined : firstShock })}>
          {shock ? "Remove the shock" : "Add a shock"}
        </Button>
        <Button onClick={() => downloadJson(`${stemOf(name)}.scenario`, scenario)}>Save as a file</Button>
        <Button onClick={() => change({ scenarios: scenarios.toSpliced(index, 1) })}>Remove</Button>
      </div>
      <div class="changes">
        {pushes.map((push, at) => (
          <div>
            <PushFields part={push} dates={dates} onChange={(part) => setPushes(pushes.with(at, part))} />
            <Button class="link" onClick={() => setPushes(pushes.toSpliced(at, 1))}>
              Remove this push
            </Button>
          </div>
        ))}
        {shock && (
          <div>
            <ShockFields part={shock} dates={dates} levels={levels} onChange={(part) => set({ shock: part })} />
          </div>
        )}
        <div>
          <Slider
            label="Conformity"
            {...EITHER_WAY}
            text={signed(conformity, 2)}
            value={conformity}
            onChange={(value) => set({ conformity: value || undefined })}
          />
          <Slider
            label="Volatility"
            {...{ min: 0.5, max: 2, step: 0.05 }}
            text={`× ${volatility}`}
            value={volatility}
            onChange={(value) => set({ volatility: value === 1 ? undefined : value })}
          />
          <small>Conformity narrows the spread by that fraction; below 0 it polarises.</small>
        </div>
      </div>
      {refusal && <Fault>{refusal}</Fault>}
    </fieldset>
  );
}
