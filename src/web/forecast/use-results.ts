import { useMemo } from "preact/hooks";
import type { Reading } from "../../data/read-series.js";
import type { Analysis, Editing } from "../analysis/analysis.js";
import { backtestOptionsOf, optionsOf, withoutGamePrefix } from "../analysis/request.js";
import { type Job, useJob } from "../jobs/use-job.js";
import type { ForecastOutput, ForecastRequest } from "../worker/forecast.js";

/** All that follows from an analysis. Nothing here is kept from another one. */
export interface Results {
  read: Job<"read">;
  forecast: Job<"forecast">;
  backtest: Job<"backtest">;
  /** What the backtest is of. */
  test?: ForecastRequest;
  reading?: Reading;
  /** The forecast on screen: while a new one is made of the same reading, still the last. */
  shown?: ForecastOutput;
  gameFault?: string;
}

/** The props of the forms that depend on the results. */
export interface Working extends Editing {
  results: Results;
}

/** The same object for as long as its content is the same. */
function useSteady<Value>(value: Value): Value {
  return useMemo(() => value, [JSON.stringify(value)]);
}

/** A complaint that names the game, or one of its keys. */
const ABOUT_A_GAME = /\bgame\b|^[\w.[\]]+: /i;

export function useResults(analysis?: Analysis): Results {
  const { files, choices } = analysis ?? {};
  const corrections = useSteady(choices?.corrections);
  const source = useMemo(() => files && corrections && { files, options: corrections }, [files, corrections]);
  const read = useJob("read", source, (earlier) => earlier.files === files);
  const reading = read.output;

  const asked = useMemo(
    () => (choices && reading ? optionsOf(choices, reading.series.period) : {}),
    [choices, reading],
  );
  const options = useSteady(asked.options);
  const request = useMemo(() => reading && options && { reading, options }, [reading, options]);
  const forecast = useJob("forecast", request, (earlier) => earlier.reading === reading);
  const shown = forecast.shown.output;

  const tested = useSteady(shown && backtestOptionsOf(shown.options));
  const test = useMemo(() => reading && tested && { reading, options: tested }, [reading, tested]);
  const backtest = useJob("backtest", test);

  const { message = "" } = forecast.failure ?? {};
  const isGames = typeof choices?.game === "object" && ABOUT_A_GAME.test(message);
  const gameFault = asked.gameFault ?? (isGames ? withoutGamePrefix(message) : undefined);
  return { read, forecast, backtest, test, reading, shown, gameFault };
}
