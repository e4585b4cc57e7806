import type { VNode } from "preact";
import consensus from "../../../examples/consensus.json?raw";
import crowdSeeking from "../../../examples/crowd-seeking.json?raw";
import polarisation from "../../../examples/polarisation.json?raw";
import { DEFAULT_WINDOW, MAX_WINDOW, MIN_HISTORY } from "../../forecast/limits.js";
import { freeName, type GameText, stemOf } from "../analysis/analysis.js";
import { parseNewName, parseWholeNumber } from "../analysis/typed.js";
import { Button, FileButton, Select, TextField } from "../ui/controls.js";
import { download } from "../ui/download.js";
import { textOf, useOpening } from "../ui/files.js";
import { Fault } from "../ui/notice.js";
import { field } from "./fields.js";
import { Message } from "./message.js";
import type { Working } from "./use-results.js";

const EXAMPLES: GameText[] = Object.entries({ "crowd-seeking": crowdSeeking, consensus, polarisation }).map(
  ([name, text]) => ({ name, text }),
);

/** An example is never changed: its first edit makes a game of the user's own, which stays in the list. */
export function GameForm(props: Working): VNode {
  const { choices, change, results } = props;
  const { game, games } = choices;
  const [open, refusal] = useOpening();
  const names = [...EXAMPLES, ...games].map(({ name }) => name);
  const stated = typeof game === "object" ? game : undefined;
  const own = games.find(({ name }) => name === stated?.name);
  const keep = (kept: GameText, replaced?: GameText): void =>
    change({ game: kept, games: replaced ? games.with(games.indexOf(replaced), kept) : [...games, kept] });
  const load = async (file: File): Promise<void> =>
    keep({ name: freeName(file.name.replace(/(\.game)?\.json$/, ""), names), text: await textOf(file) });
  const listed = [...EXAMPLES, ...games].map((each) => (each.name === stated?.name ? stated : each));
  const fault = results.gameFault && (
    <>
      <Message text={results.gameFault} beside="game" {...props} />{" "}
      <Button class="small" onClick={() => change({ game: undefined })}>
        Use the default model for now
      </Button>
    </>
  );
  return (
    <>
      <Select<typeof game>
        {...field("game")}
        choices={[
          { value: undefined, text: "the default model" },
          { value: "learn", text: "a game learnt from the data" },
          ...listed.map((value) => ({ value, text: value.name })),
        ]}
        value={game}
        onChange={(chosen) => change({ game: chosen })}
      />
      {stated && (
        <TextField
          label="Game file"
          name="game-file"
          rows={10}
          live
          hint={own ? undefined : "Edit it, and it is kept as a game of your own."}
          fault={fault}
          value={stated.text}
          onChange={(text) => keep({ name: own?.name ?? freeName(`my ${stated.name}`, names), text }, own)}
        />
      )}
      {own && (
        <TextField
          label="Name of the game"
          value={own.name}
          onChange={(text) => keep({ ...own, name: parseNewName(text, own.name, names) }, own)}
        />
      )}
      {game && (
        <TextField
          {...field("window")}
          inputMode="numeric"
          value={String(choices.window ?? DEFAULT_WINDOW)}
          onChange={(text) => change({ window: parseWholeNumber(text, MIN_HISTORY, MAX_WINDOW) })}
        />
      )}
      <div class="actions">
        <FileButton class="small" onPick={(files) => open(files, load)}>
          Open a game
        </FileButton>
        {stated && (
          <Button class="small" onClick={() => download(`${stemOf(stated.name)}.game`, "json", stated.text)}>
            Save the game
          </Button>
        )}
        {own && (
          <Button
            class="small"
            onClick={() => change({ game: undefined, games: games.filter((each) => each !== own) })}
          >
            Remove the game
          </Button>
        )}
      </div>
      {refusal && <Fault>{refusal}</Fault>}
    </>
  );
}
