import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../src/common/random.js";
import { ROOT } from "../build/cli.js";
import { table } from "../studies/study.js";
import { type Run, runMfgcast, sideBySide } from "./processes.js";
import { bundled, FEW_ROUNDS as ROUNDS, type Setting, wallSeconds } from "./setting.js";

const RECORDS = 1_200_000;
const POSTS = 100_000;
const DAYS = 365;
const ANSWERS = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree", "Don't know"];
const PLAIN_WORDS = "the my flight was and to at gate @airline today bag crew seat hour again so not #travel".split(
  " ",
);
const STRONG_WORDS = "great love thanks happy good awful lost delayed rude worst :) :(".split(" ");

/** Times itself, without its imports. */
const timed = (imports: string, work: string): string => `${imports}
import { readFileSync } from "node:fs";
const options = process.argv[3] === "text" ? { text: "text" } : {};
const began = performance.now();
const content = readFileSync(process.argv[2]);
const result = ${work};
console.log(JSON.stringify({ seconds: (performance.now() - began) / 1000, result }));`;

interface Timed {
  seconds: number;
  result: unknown;
}

function simulate(path: string, header: string, count: number, cells: () => string): string {
  const timeOf = (row: number): string => new Date(Date.UTC(2024, 0, 1) + (row / count) * DAYS * 864e5).toISOString();
  writeFileSync(
    path,
    `date,${header}\n${Array.from({ length: count }, (_, row) => `${timeOf(row)},${cells()}\n`).join("")}`,
  );
  return path;
}

export function reading(setting: Setting): string[] {
  const { main, scratch, release } = setting;
  const { normal, uniform } = seededRandom(1);
  const pick = (words: string[]): string => words[Math.floor(uniform() * words.length)];
  const readers = [join(ROOT, "src/data/read-series.ts"), join(release, "dist/lib/data/read-series.js")].map(
    (path, index) => {
      const imports = `import { readSeries } from ${JSON.stringify(path)};`;
      return bundled(
        setting,
        `reader-${index}`,
        timed(imports, "(await readSeries(content, options)).series.observations"),
        ROOT,
      );
    },
  );
  const kinds: [string, string, () => string][] = [
    ["Scores", "score", () => Math.tanh(0.5 * normal()).toFixed(4)],
    ["Weighted answers", "answer,weight", () => `${pick(ANSWERS)},${(0.5 + uniform()).toFixed(3)}`],
  ];
  const records = kinds.map(([Records, header, cells]) => {
    const file = simulate(join(scratch, "many.csv"), header, RECORDS, cells);
    const contenders = readers.map((reader) => () => runMfgcast<Timed>(reader, file));
    const [ours, theirs] = sideBySide(ROUNDS, contenders, ({ output }) => output.seconds);
    if (JSON.stringify(ours.output.result) !== JSON.stringify(theirs.output.result))
      throw new Error(`${Records}: the series differ.`);
    return {
      Records,
      "Time ÷ release's": ours.output.seconds / theirs.output.seconds,
      Seconds: ours.output.seconds,
      "Peak MB": ours.peakMegabytes,
      "Release's MB": theirs.peakMegabytes,
    };
  });

  const post = (): string =>
    Array.from({ length: 18 }, () => pick(uniform() < 0.1 ? STRONG_WORDS : PLAIN_WORDS)).join(" ");
  const [few, many] = [POSTS, 5 * POSTS].map((count) =>
    simulate(join(scratch, `posts-${count}.csv`), "text", count, post),
  );
  const sum =
    'String(content).split("\\n").slice(1, -1).reduce((sum, line) => sum + score(line.slice(25)).normalizedScore, 0)';
  const lexicon = bundled(setting, "lexicon", timed('import score from "wink-sentiment";', sum), ROOT);
  const forecast = (file: string): Run<unknown> => runMfgcast(main, "forecast", file, "--text", "text");
  const contenders = [() => runMfgcast(lexicon, few), () => runMfgcast(readers[0], few, "text"), () => forecast(few)];
  const [alone, read, whole] = sideBySide<Run<unknown>>(ROUNDS, contenders, wallSeconds);
  const ratio = (run: Run<unknown>): string => (run.wallSeconds / alone.wallSeconds).toFixed(2);
  return [
    "## Reading",
    "`readSeries` on 1.2 million simulated records, beside the release, with the same series from both.",
    table(records),
    `A process that only scores 100,000 simulated posts of 18 words with wink-sentiment takes ${alone.wallSeconds.toFixed(1)} s. ` +
      `One that reads them into a series takes **${ratio(read)} times** as long, and the whole of \`forecast --text\` ` +
      `${ratio(whole)} times. That command peaks at ${whole.peakMegabytes.toFixed(0)} MB, and at ` +
      `${forecast(many).peakMegabytes.toFixed(0)} MB on five times as many posts (one run).`,
  ];
}
