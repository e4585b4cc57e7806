import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { utils } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { afterEach, describe, expect, it, vi } from "vitest";
import { fieldDecoder } from "../../src/data/formats/text.js";
import { ReadError } from "../../src/data/read-error.js";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, observations, refusal } from "./tables.js";
import { workbook } from "./workbook.js";
import { book, WRITERS } from "./writers.js";

// What a file declares about itself: its checksums, calendar, weight and encoding.

const ROWS = [0, 1, 2].map((row) => [day(row), 41 + row, 59 - row]);
const TABLE = [["date", "bad", "good"], ...ROWS];
const context = () => ({ settings: {}, notes: [], warnings: [], columns: [], sheets: [] });

function edited(file: Uint8Array, edits: Record<string, (xml: string) => string>): Uint8Array {
  const files = unzipSync(file);
  for (const [part, edit] of Object.entries(edits)) files[part] = strToU8(edit(strFromU8(files[part])));
  return zipSync(files);
}

afterEach(() => void vi.unstubAllGlobals());

describe("a flipped bit", () => {
  const dated = TABLE.map((row, line) => (line > 0 ? row.with(0, new Date(row[0]) as never) : row));
  // STRIDE=1 tries every bit.
  const stride = Number(process.env.STRIDE ?? 29);

  it.each([
    ["zip", WRITERS.zip(TABLE) as Uint8Array, 1],
    ["xlsx", workbook({ Data: dated }), stride],
    ["ods", edited(book({ Data: dated }, "ods"), {}), stride],
  ])("changes nothing in %s, or is refused", async (_, file, step) => {
    const { series } = await readSeries(file);
    for (let bit = 0; bit < 8 * file.length; bit += step) {
      const outcome = await readSeries(file.with(bit >> 3, file[bit >> 3] ^ (1 << (bit % 8)))).catch((error) => error);
      if (!(outcome instanceof ReadError)) expect(outcome.series, `bit ${bit}`).toEqual(series);
    }
  });
});

describe("archives", () => {
  it.each([
    [8, 1, /has a password/],
    [10, 12, /packed with bzip2/],
  ])("name what stops them", async (field, value, cause) => {
    const file = Buffer.from(WRITERS.zip(TABLE));
    file[file.indexOf("PK\x01\x02") + field] = value;
    expect((await refusal(file)).message).toMatch(cause);
  });

  it("may have several gzip members, although a browser takes one", async () => {
    const members = [gzipSync(csv(TABLE.slice(0, 2))), gzipSync(csv(TABLE.slice(2)))];
    const NodeStream = DecompressionStream;
    vi.stubGlobal(
      "DecompressionStream",
      class {
        constructor(format: CompressionFormat) {
          const longest = Math.max(...members.map(({ length }) => length));
          const check = new TransformStream({
            transform: (piece, next) =>
              piece.length > longest ? next.error(new TypeError("junk")) : next.enqueue(piece),
          });
          Object.assign(this, {
            writable: check.writable,
            readable: check.readable.pipeThrough(new NodeStream(format)),
          });
        }
      },
    );
    expect(await observations(Buffer.concat(members))).toEqual(await observations(csv(TABLE)));
  });
});

describe("workbooks", () => {
  const withFormulas = (result: string, flag: string, names = TABLE[0]): Uint8Array =>
    edited(workbook({ Data: [names, ...ROWS.map((row) => [...row, 7].slice(0, names.length))] }), {
      "xl/worksheets/sheet0.xml": (xml) =>
        xml.replace(new RegExp(`(<c r="${"ABCD"[names.length - 1]}\\d">)<v>\\d+</v>`, "g"), `$1<f>1+1</f>${result}`),
      "xl/workbook.xml": (xml) => xml.replace("</workbook>", `<calcPr ${flag}/>$&`),
    });

  it.each([
    ["<v/>", ""],
    ["", ""],
    ["<v>0</v>", 'fullCalcOnLoad="1"'],
  ])("ask to be saved again if a formula has %j %s", async (result, flag) => {
    expect((await refusal(withFormulas(result, flag))).message).toMatch(
      /C2\) had never been calculated.*save it again/,
    );
    const { series, warnings } = await readSeries(withFormulas(result, flag, [...TABLE[0], "total"]));
    expect([series.observations, warnings.join()]).toEqual([
      await observations(csv(TABLE)),
      expect.stringContaining("D2"),
    ]);
  });

  it("keep a 0 that was calculated", async () => {
    expect((await observations(withFormulas("<v>0</v>", "")))[0].shares).toEqual([1, 0]);
  });

  it("count unformatted days from 1904, if they say so", async () => {
    const sheet = utils.aoa_to_sheet([TABLE[0], ...ROWS.map((row, index) => row.with(0, 43830 + index))]);
    expect(await observations(book({ Data: sheet }, "xlsx", true))).toEqual(await observations(csv(TABLE)));
  });

  it("pass over a sheet that ods hides", async () => {
    const style =
      '<style:style style:name="gone" style:family="table"><style:table-properties table:display="false"/></style:style>';
    const file = edited(book({ Old: TABLE, New: TABLE }, "ods"), {
      "content.xml": (xml) =>
        xml
          .replace("</office:automatic-styles>", `${style}$&`)
          .replace(/(table:name="Old" table:style-name=")\w+/, "$1gone"),
    });
    expect((await readSeries(file)).settings.sheet).toBe("New");
  });
});

describe("SPSS", () => {
  it("weights by the variable that the file declares", async () => {
    const file = readFileSync(new URL("statistical/plain.sav", import.meta.url));
    const options = { score: ["answer"], date: "interview_date" };
    expect((await readSeries(file, options)).settings.weight).toBeUndefined();
    // The header gives its place, from 1.
    file.writeInt32LE(2, 76);
    const where = ["whole!=-120"];
    const { settings, series } = await readSeries(file, { ...options, where, until: "2024-01-01" });
    expect(settings.weight).toBe("whole");
    // One of its weights, 32,740, outweighs the others.
    expect(series.observations[0].sampleSize).toBeCloseTo(1, 1);
  });

  it.each([
    ["windows-932", [0x8e, 0x5e, 0x90, 0xac], "賛成"],
    ["windows-28592", [0xbc, 0x6c, 0x65], "źle"],
    ["CP1252", [0x64, 0x92, 0x4f], "d’O"],
    [undefined, [0x64, 0x92, 0x4f], "d’O"],
  ])("decodes %s", (encoding, bytes, text) => {
    expect(fieldDecoder(encoding, context())(Uint8Array.from(bytes))).toBe(text);
  });
});

describe("Parquet", () => {
  const withPandas = (
    date: object,
    dates: unknown[],
    others: { name: string; data: unknown[] }[] = [{ name: "score", data: [-1, 0.5] }],
    more: object[] = [],
  ): Uint8Array =>
    new Uint8Array(
      parquetWriteBuffer({
        columnData: [{ name: "date", data: dates }, ...others],
        kvMetadata: [{ key: "pandas", value: JSON.stringify({ columns: [{ field_name: "date", ...date }, ...more] }) }],
      }),
    );

  // The numbers are pandas' own ordinals.
  it.each([
    ["period[D]", 19723, "2024-01-01"],
    ["period[W-SUN]", 2819, "2024-01-01"],
    ["period[W-SAT]", 2818, "2023-12-31"],
    ["period[W-WED]", 2818, "2023-12-28"],
    ["period[M]", 648, "2024-01-01"],
    ["period[Q-MAR]", 219, "2024-01-01"],
    ["period[Y-DEC]", 54, "2024-01-01"],
  ])("reads %s", async (type, ordinal, date) => {
    expect((await observations(withPandas({ numpy_type: type }, [BigInt(ordinal), BigInt(ordinal + 1)])))[0].date).toBe(
      date,
    );
  });

  it("keeps the day of a local midnight", async () => {
    const midnights = [new Date("2023-12-31T23:00Z"), new Date("2024-06-30T22:00Z")];
    const read = await observations(withPandas({ metadata: { timezone: "Europe/Berlin" } }, midnights));
    expect(read.map(({ date }) => date)).toEqual(["2024-01-01", "2024-07-01"]);
  });

  it("keeps the order of ordered categories", async () => {
    const answers = Array(20).fill(["glum", "bof", "thrilled"]).flat();
    const file = withPandas(
      {},
      answers.map(() => day(0)),
      [{ name: "answer", data: answers }],
      [{ field_name: "answer", metadata: { ordered: true } }],
    );
    expect((await readSeries(file)).settings.levels).toEqual(["glum", "bof", "thrilled"]);
  });

  it("refuses a run that would fill the memory", async () => {
    const data = [...Array(500).fill("good"), "bad"];
    const file = Buffer.from(parquetWriteBuffer({ columnData: [{ name: "answer", data }], codec: "UNCOMPRESSED" }));
    // After the width of 1 bit comes a run of 500, as a varint.
    file.set([0xfe, 0xff, 0xff, 0xff, 0x07], file.indexOf(Buffer.of(0x01, 0xe8, 0x07)) + 1);
    expect((await refusal(file)).message).toContain("a run is longer than its page");
  });
});
