import { asFlags, flagOf, shellWord } from "../../data/flags.js";
import { DEFAULT_HORIZON } from "../../forecast/limits.js";
import { type Analysis, analysisStem, freeName, stemOf } from "./analysis.js";
import type { ModelOptions } from "./request.js";

function flag(name: string, value: string | number): string {
  return `${flagOf(name)}${String(value).startsWith("-") ? "=" : " "}${shellWord(String(value))}`;
}

/** Shell lines that repeat a forecast in the data's folder. They first write its scenarios and its game to files. */
export function commandOf(analysis: Analysis, options: ModelOptions): string {
  const { files, choices } = analysis;
  const { horizon, game, scenarios = [], chances = [], events = [], backend } = options;
  const stem = analysisStem(analysis);
  const lines: string[] = [];
  const stems: string[] = [];
  const written = (kind: string, name: string, content: object): string => {
    stems.push(freeName(stemOf(name), stems));
    const file = `${stem}-${stemOf(stems[stems.length - 1])}.${kind}.json`;
    lines.push(`printf '%s\\n' '${JSON.stringify(content).replaceAll("'", "'\\''")}' > ${file}`);
    return flag(kind, file);
  };
  const words = [
    "npx mfgcast forecast",
    ...files.map(({ name }) => shellWord(name.startsWith("-") ? `./${name}` : name)),
    asFlags(choices.corrections),
    horizon !== DEFAULT_HORIZON && flag("horizon", horizon),
    !options.seasonal && "--no-seasonal",
    ...(["momentum", "kernel"] as const).map((name) => options[name] && flagOf(name)),
    ...chances.map((question) => flag("chance", question)),
    ...events.map(({ name, dates }) => flag("event", `${name}=${dates.join(",")}`)),
    ...scenarios.map((scenario) => written("scenario", scenario.name, scenario)),
    game && (game === "learn" ? flag("game", game) : written("game", "own", game)),
    ...(["window", "paths", "seed"] as const).map((name) => options[name] !== undefined && flag(name, options[name])),
    // The GPU backends are the browser's alone.
    (backend === "cpu" || backend === "wasm") && flag("backend", backend),
    choices.title && flag("title", choices.title),
    flag("out", `${stem}-forecast`),
  ];
  return [...lines, words.filter(Boolean).join(" ")].join("\n");
}
