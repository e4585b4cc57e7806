import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { isNonAnswer } from "../../src/data/words/answers.js";
import { csv, day, refusal } from "./tables.js";

/** Most negative first. */
const SCALES = [
  "Strongly disagree|Disagree|Neither agree nor disagree|Agree|Strongly agree",
  "Strongly disagree|Tend to disagree|Tend to agree|Strongly agree",
  "Disagree strongly|Disagree a little|Neutral|Agree a little|Agree strongly",
  "Very dissatisfied|Somewhat dissatisfied|Neither satisfied nor dissatisfied|Somewhat satisfied|Very satisfied",
  "Not at all satisfied|Not very satisfied|Fairly satisfied|Very satisfied",
  "Not at all likely|Slightly likely|Moderately likely|Very likely|Extremely likely",
  "Very unlikely|Unlikely|Likely|Very likely",
  "Much less likely|Somewhat less likely|No difference|Somewhat more likely|Much more likely",
  "Very concerned|Somewhat concerned|Not very concerned|Not at all concerned",
  "Very worried|Somewhat worried|Not too worried|Not worried at all",
  "Not confident at all|Not too confident|Somewhat confident|Very confident",
  "Poor|Only fair|Good|Excellent",
  "Terrible|Poor|Average|Good|Excellent",
  "Poor|Fair|Good|Very good|Excellent",
  "poor|below_average|average|above_average|excellent",
  "Very badly|Fairly badly|Fairly well|Very well",
  "Got a lot worse|Got a little worse|Stayed the same|Got a little better|Got a lot better",
  "Worse off|About the same|Better off",
  "Will worsen|Will stay the same|Will improve",
  "Deteriorated|Unchanged|Improved",
  "Decrease|No change|Increase",
  "Go down|Stay the same|Go up",
  "Lower|Same|Higher",
  "Wrong track|Right direction",
  "Bad time to buy|Good time to buy",
  "Strongly oppose|Somewhat oppose|Somewhat favor|Strongly favor",
  "Against|For",
  "No|Yes",
  "Definitely not|Probably not|Probably yes|Definitely yes",
  "Never|Rarely|Sometimes|Often|Always",
  "None at all|Not very much|A fair amount|A great deal",
  "Distrust|Trust",
  "disapproval|approval",
  "disapproves|approves",
  "disapproving|approving",
  "Unfavourable|Favourable",
  "unfav|fav",
  "Pessimists|Optimists",
  "Bears|Neutral|Bulls",
  "Strong sell|Sell|Hold|Buy|Strong buy",
  "strongSell|sell|hold|buy|strongBuy",
  "Extreme fear|Fear|Neutral|Greed|Extreme greed",
  "Detractors|Passives|Promoters",
  "Hate it|Dislike it|It is OK|Like it|Love it",
  "Very unhappy|Unhappy|Happy|Very happy",
  "Not too happy|Pretty happy|Very happy",
  "1 star|2 stars|3 stars|4 stars|5 stars",
  "one_star|two_star|three_star|four_star|five_star",
  "5 - Very poor|4 - Poor|3 - Fair|2 - Good|1 - Very good",
  "neg_pct|neu_pct|pos_pct",
  "% Negative|% Neutral|% Positive",
  "n_negative|n_neutral|n_positive",
  "total_negative|total_neutral|total_positive",
  "negative_tweets|neutral_tweets|positive_tweets",
  "Q3_VeryBad|Q3_Bad|Q3_Good|Q3_VeryGood",
  "stronglydisapprove|somewhatdisapprove|somewhatapprove|stronglyapprove",
  "sehr schlecht|eher schlecht|teils/teils|eher gut|sehr gut",
  "Stimme überhaupt nicht zu|Stimme eher nicht zu|Weder noch|Stimme eher zu|Stimme voll und ganz zu",
  "gar nicht zufrieden|weniger zufrieden|zufrieden|sehr zufrieden",
  "schlechter|gleich bleiben|besser",
  "ungünstiger|gleichbleibend|günstiger",
  "Pas du tout d'accord|Plutôt pas d'accord|Plutôt d'accord|Tout à fait d'accord",
  "Très mécontents|Plutôt mécontents|Plutôt satisfaits|Très satisfaits",
  "Très mauvaise|Assez mauvaise|Assez bonne|Très bonne",
  "Défavorable|Favorable",
  "Muy mala|Mala|Regular|Buena|Muy buena",
  "Muy en desacuerdo|En desacuerdo|Ni de acuerdo ni en desacuerdo|De acuerdo|Muy de acuerdo",
  "Nada satisfecho|Poco satisfecho|Bastante satisfecho|Muy satisfecho",
  "Desaprueba|Aprueba",
  "Peor|Igual|Mejor",
  "Per niente d'accordo|Poco d'accordo|Abbastanza d'accordo|Molto d'accordo",
  "Molto insoddisfatto|Insoddisfatto|Soddisfatto|Molto soddisfatto",
  "Contrario|Favorevole",
  "Peggiorata|Invariata|Migliorata",
  "Péssimo|Ruim|Regular|Bom|Ótimo",
  "Ruim/Péssimo|Regular|Ótimo/Bom",
  "Desaprova|Aprova",
  "Discordo totalmente|Discordo|Nem concordo nem discordo|Concordo|Concordo totalmente",
  "Helemaal mee oneens|Mee oneens|Neutraal|Mee eens|Helemaal mee eens",
  "Zeer ontevreden|Ontevreden|Tevreden|Zeer tevreden",
  "Negatief|Neutraal|Positief",
  "Slechter|Gelijk|Beter",
  "Definitely would not|Probably would not|Might or might not|Probably would|Definitely would",
  "Nein, auf keinen Fall|Eher nein|Eher ja|Ja, auf jeden Fall",
  "No, a bad idea|Yes, a good idea",
  "Very poor|Poor|Acceptable|Good|Very good",
  "Muy deficiente|Deficiente|Aceptable|Bueno|Excelente",
  "Pas du tout confiance|Plutôt pas confiance|Plutôt confiance|Tout à fait confiance",
  "Ninguna confianza|Poca confianza|Bastante confianza|Mucha confianza",
  "Helemaal geen vertrouwen|Niet zo veel vertrouwen|Tamelijk veel vertrouwen|Heel veel vertrouwen",
  "Se dégradera|Restera stationnaire|S'améliorera",
  "Wrong to leave|Right to leave",
  "Far below expectations|Below expectations|Met expectations|Exceeded expectations",
  "Suffering|Struggling|Thriving",
  "short|neutral|long",
  "Jobs hard to get|Jobs not so plentiful|Jobs plentiful",
  "Below normal|Normal|Above normal",
  "Nada|Poco|Bastante|Mucho",
  "Per niente|Poco|Abbastanza|Molto",
  "Pas du tout|Peu|Assez|Beaucoup",
  "Sfiducia|Fiducia",
  "Piorou|Ficou do mesmo jeito|Melhorou",
  "Hurt|Had no effect|Helped",
  "Decreased|Present level|Increased",
  "Less strict|Kept as now|More strict",
].map((scale) => scale.split("|"));

const wide = (names: string[]): string =>
  csv(
    [
      ["date", ...names],
      ...[0, 1, 2].map((row) => [
        day(row),
        ...names.map((name) => 200 + name.length ** 3 * (row + 1) + (name.charCodeAt(row % name.length) % 7)),
      ]),
    ],
    ";",
  );
const records = (answers: string[]): string => csv([["date", "q7"], ...answers.map((answer) => [day(0), answer])], ";");

describe("the order of levels", () => {
  it.each(SCALES.map((scale) => [scale]))("is %j, however the file lists them", async (scale) => {
    const shuffles = fc.sample(fc.shuffledSubarray(scale, { minLength: scale.length }), { seed: 1, numRuns: 2 });
    for (const names of [scale.toReversed(), ...shuffles]) {
      expect(await readSeries(wide(names))).toMatchObject({ settings: { levels: scale }, warnings: [] });
      const { series } = await readSeries(records([...names, ...names.filter((name) => name !== scale[0])]));
      expect(series.observations[0].shares.map((share) => Math.round(share * (2 * scale.length - 1)))).toEqual(
        scale.map((_, level) => (level === 0 ? 1 : 2)),
      );
      if (!/star/.test(scale[0])) expect(series.axes[0].levels).toEqual(scale.map((name) => name.toLowerCase()));
    }
  });

  it.each([
    ["unknown names", ["zły", "taki sobie", "dobry"], ["zły", "taki sobie", "dobry"]],
    [
      "degrees of nothing",
      ["very", "not_at_all", "somewhat"].toSorted().toReversed(),
      ["very", "somewhat", "not_at_all"],
    ],
  ])("is the file's for %s, with a warning that names the negative end", async (_, names, levels) => {
    const { settings, warnings } = await readSeries(wide(names));
    expect(settings.levels).toEqual(levels);
    expect(warnings).toEqual([expect.stringContaining(`"${levels[0]}" was taken as the most negative`)]);
  });

  it("follows the known names round an unknown one that completes the whole", async () => {
    const text = csv([
      ["date", "good", "bof", "bad"],
      [day(0), 50, 20, 30],
      [day(1), 45, 30, 25],
    ]);
    expect((await readSeries(text)).settings.levels).toEqual(["bad", "bof", "good"]);
  });

  it("keeps the file's order where an unknown word may be a degree", async () => {
    const scale = ["Much worse", "Somewhat worse", "Xly worse", "Xly better", "Somewhat better", "Much better"];
    expect((await readSeries(wide(scale.toReversed()))).settings.levels).toEqual(scale);
  });

  it("is known for faces", async () => {
    expect((await readSeries(records(["😊", "😞", "😐"]))).settings.levels).toEqual(["😞", "😐", "😊"]);
  });

  it("takes an unknown name for the side that the known ones lack", async () => {
    expect((await readSeries(wide(["good", "neutral", "nul"]))).settings.levels).toEqual(["nul", "neutral", "good"]);
  });

  it("is asked for where worded answers have degrees but no side", async () => {
    const { choices } = await refusal(records(["very", "not at all", "somewhat"]));
    expect(choices.map(({ options }) => options.levels?.[0]).sort()).toEqual(["not at all", "very"]);
  });

  it("has no level for a slip of the pen", async () => {
    const answers = Array(20).fill(["Strongly agree", "Somewhat agree", "Disagree"]).flat();
    expect((await readSeries(records([...answers, "Disagree."]))).settings.levels).toHaveLength(3);
    expect((await refusal(records([...answers, "Stongly agree"]))).message).toContain('"stongly agree", which is rare');
  });

  it("is whatever --levels says", async () => {
    const levels = ["good", "Don't know", "bad"];
    expect(await readSeries(wide(levels.toSorted()), { levels })).toMatchObject({
      series: { axes: [{ levels }] },
      warnings: [],
    });
    expect((await readSeries(records(levels), { levels })).series.observations[0].sampleSize).toBe(3);
  });

  it("has the unsure in the middle only if the file does", async () => {
    expect((await readSeries(wide(["support", "unsure", "oppose"]))).settings.levels).toEqual([
      "oppose",
      "unsure",
      "support",
    ]);
    expect((await readSeries(wide(["support", "oppose", "unsure"]))).settings.levels).toEqual(["oppose", "support"]);
  });
});

describe("non-answers", () => {
  it.each([
    ...[
      "Don't know",
      "Don’t know/Refused",
      "dont_know_pct",
      "DK/NA",
      "Not applicable",
      "Prefer not to say",
      "No opinion",
    ],
    ...[
      "Not sure",
      "Other",
      "weiß nicht",
      "keine Angabe",
      "Ne se prononce pas",
      "NS/NC",
      "Non so",
      "Não sabe",
      "Weet niet",
    ],
    ...["Not certain", "Nicht zutreffend", "Non indica", "Inap. (not 1 in eu28)", "Not rated", "N.S.", "N.C."],
    ...["Kann ich nicht beurteilen", "No idea", "Geen idee", "No opin.", "Did not use", "Do not wish to answer"],
  ])("%s is left out and counted", async (answer) => {
    const { series, notes } = await readSeries(records(["Good", answer, "Bad", answer]));
    expect(series.observations).toMatchObject([{ shares: [0.5, 0.5], sampleSize: 2 }]);
    expect(notes.join()).toContain("Left out 2 rows with the non-answer");
    expect((await readSeries(wide(["Good", answer, "Bad"]))).settings.levels).toEqual(["Bad", "Good"]);
  });

  it("do not include the denial of what the other answers grade", async () => {
    const scale = ["not familiar", "somewhat familiar", "very familiar"];
    for (const file of [wide, records])
      expect((await readSeries(file(scale.toReversed()))).settings.levels).toEqual(scale);
    expect((await readSeries(records(["good", "bad", "not familiar"]))).settings.levels).toEqual(["bad", "good"]);
  });

  it("are asked about when they are not known, and not taken for a negative level", async () => {
    const answers = [...Array(20).fill(["Very likely", "Not very likely", "Not at all likely"]).flat(), "Not xyz"];
    const [{ options }] = (await refusal(records(answers))).choices;
    expect((await readSeries(records(answers), options)).settings.levels).toHaveLength(3);
  });

  it("are no answer of any known scale", () => {
    expect(SCALES.flat().filter((name) => isNonAnswer(name))).toEqual([]);
  });

  it("include the usual codes beside a stated range, but not a longer scale", async () => {
    const scores = (...values: number[]): string => csv([["date", "q"], ...values.map((value) => [day(0), value])]);
    const coded = scores(1, 2, 3, 4, 5, 5, 5, 98, 99, -9, 9);
    expect((await readSeries(coded, { range: [[1, 5]] })).series.observations[0].sampleSize).toBe(7);
    expect((await refusal(coded)).message).toContain("--range 1,5");
    expect((await refusal(scores(1, 6, 7), { range: [[1, 5]] })).message).toContain("6 is outside");
  });

  it("leave the scale with --where, and a rare answer joins it however late it comes", async () => {
    const text = records([...Array(600).fill(["Good", "Bad", "Neutral"]).flat(), "Very good"]);
    expect((await readSeries(text, { where: ["q7!=neutral"] })).settings.levels).toEqual(["bad", "good", "very good"]);
  });

  it("do not include None beside other amounts", async () => {
    expect((await readSeries(records(["A lot", "None", "Some"]))).settings.levels).toEqual(["none", "some", "a lot"]);
    expect((await readSeries(records(["Good", "None", "Bad"]))).settings.levels).toEqual(["bad", "good"]);
  });
});
