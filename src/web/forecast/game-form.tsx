import type { VNode } from "preact";
import { useState } from "preact/hooks";
import consensus from "../../../examples/consensus.json?raw";
import crowdSeeking from "../../../examples/crowd-seeking.json?raw";
import polarisation from "../../../examples/polarisation.json?raw";
import { DEFAULT_WINDOW, MAX_WINDOW, MIN_HISTORY } from "../../forecast/limits.js";
import { Select, TextField } from "../ui/controls.js";
import { Notice } from "../ui/notice.js";
import type { ForecastRequest } from "../worker/forecast.js";

type GameOptions = Pick<ForecastRequest["options"], "game" | "window">;

const GAMES = [
  { value: "", text: "the default model" },
  { value: crowdSeeking, text: "crowd-seeking" },
  { value: consensus, text: "consensus" },
  { value: polarisation, text: "polarisation" },
];

/** Chooses an example game, whose text can then be edited or replaced. The forecast checks its content. */
export function GameForm({ options, onChange }: { options: GameOptions; onChange(options: GameOptions): void }): VNode {
  const [text, setText] = useState("");
  const [fault, setFault] = useState<string>();
  const take = (given: string): void => {
    setText(given);
    setFault(undefined);
    try {
      const game = given.trim() === "" ? undefined : JSON.parse(given);
      onChange({ game, window: game === undefined ? undefined : (options.window ?? DEFAULT_WINDOW) });
    } catch (error) {
      setFault(`This is not valid JSON, so the forecast is still that of the last game. ${(error as Error).message}`);
    }
  };
  const choices = GAMES.some(({ value }) => value === text) ? GAMES : [...GAMES, { value: text, text: "your own" }];
  return (
    <>
      <Select label="Game" choices={choices} value={text} onChange={take} />
      {text.trim() !== "" && (
        <>
          <TextField label="Game file" rows={10} value={text} onChange={take} hint="Edit it, or paste your own." />
          {fault && <Notice kind="error">{fault}</Notice>}
          <TextField
            label="Periods to fit it to"
            name="window"
            type="number"
            min={MIN_HISTORY}
            max={MAX_WINDOW}
            value={String(options.window)}
            onChange={(periods) => onChange({ window: Number(periods) })}
          />
        </>
      )}
    </>
  );
}
