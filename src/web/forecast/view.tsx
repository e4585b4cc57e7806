import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { ReadOptions } from "../../data/options.js";
import { DEFAULT_HORIZON } from "../../forecast/limits.js";
import { DEFAULT_TERMS } from "../../forecast/options.js";
import { useJob } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import type { ForecastRequest } from "../worker/forecast.js";
import { FilePicker } from "./file-picker.js";
import { ModelForm } from "./model-form.js";
import { ReadingCard, ReadingStatus } from "./reading-card.js";
import { Results } from "./results.js";
import { Welcome } from "./welcome.js";

const FIRST_OPTIONS: ForecastRequest["options"] = { ...DEFAULT_TERMS, horizon: DEFAULT_HORIZON, backend: "float64" };

export function ForecastView(): VNode {
  const [source, setSource] = useState<{ files: File[]; options: ReadOptions }>();
  const [options, setOptions] = useState(FIRST_OPTIONS);
  const read = useJob("read", source);
  const reading = read.output;
  const request = useMemo(() => reading && { reading, options }, [reading, options]);
  const forecast = useJob("forecast", request);
  const backtest = useJob("backtest", forecast.output && request);

  const picker = <FilePicker files={source?.files} onPick={(files) => setSource({ files, options: {} })} />;
  if (!source) return <Welcome>{picker}</Welcome>;
  const correct = (given: ReadOptions): void => setSource({ ...source, options: given });
  return (
    <div class="columns">
      <h1 class="unseen">Forecast</h1>
      <div class="side">
        <Card title="Data">{picker}</Card>
        <ReadingCard job={read} given={source.options} onChange={correct} />
        <ModelForm options={options} onChange={setOptions} />
      </div>
      <div class="body">
        {reading ? (
          <Results reading={reading} forecast={forecast} backtest={backtest} />
        ) : (
          <ReadingStatus job={read} given={source.options} onChange={correct} />
        )}
      </div>
    </div>
  );
}
