import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { describe, expect, it } from "vitest";
import { asFlags } from "../../src/data/flags.js";
import type { ReadOptions } from "../../src/data/options.js";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, expectSameSeries, observations, refusal } from "./tables.js";

const generator = xoroshiro128plus(3);
const between = (low: number, high: number): number => uniformInt(generator, low, high);

/** Everything that a file may say of one poll. */
const POLLS = Array.from({ length: 20 }, (_, week) => {
  const [a, b, c, d] = [between(15, 25), between(15, 25), between(15, 25), between(15, 22)];
  const n = 100 * between(8, 20);
  const [bad, good] = [a + b, c + d];
  return {
    ...{
      date: day(7 * week),
      a,
      b,
      c,
      d,
      bad,
      good,
      rest: 100 - bad - good,
      net: good - bad,
      index: 100 + good - bad,
      n,
    },
    ...{
      nBad: (bad * n) / 100,
      nGood: (good * n) / 100,
      nRest: n - ((bad + good) * n) / 100,
      all: 100,
      moe: between(20, 40) / 10,
    },
    ...{
      badLo: bad - 3,
      badHi: bad + 3,
      goodLo: good - 3,
      goodHi: good + 3,
      bad2: bad + between(-2, 2),
      good2: good + between(-2, 2),
    },
    ...{
      id: 70_000 + 13 * week,
      row: week + 1,
      price: between(300_000, 400_000) / 100,
      weight: between(50, 190) / 100,
    },
    ...{
      signed: (good - bad) / 100,
      year: 2024,
      firm: ["Acme", "Bolt"][week % 2],
      sample: `${n} ${["LV", "(RV)", "adults"][week % 3]}`,
    },
  };
});

/** Everything that a file may say of one post. */
const POSTS = Array.from({ length: 120 }, (_, row) => {
  const stars = between(1, 5);
  const [neg, pos] = [between(0, 45) / 100, between(0, 45) / 100];
  return {
    ...{
      date: `${day(Math.floor(row / 12))} 10:${between(10, 59)}`,
      stars,
      other: between(1, 5),
      nps: between(0, 10),
      row,
    },
    ...{
      signed: between(-100, 100) / 100,
      unit: between(50, 99) / 100,
      percent: between(50, 99),
      mean: between(30, 49) / 10,
    },
    ...{ likes: between(0, 12) ** 3, few: between(0, 5), id: 1e9 + between(0, 1e8), age: between(18, 80), one: 1 },
    ...{ neg, pos, neu: Number((1 - neg - pos).toFixed(2)), label: ["NEGATIVE", "NEUTRAL", "POSITIVE"][between(0, 2)] },
    ...{
      yes: ["yes", "no"][between(0, 1)],
      text: `Good and bad things happened ${row} times`,
      emotion: ["joy", "anger", "awe"][row % 3],
    },
    ...{ flag: row % 7 < 5 ? 1 : 0, zero: 0, three: (row % 3) - 1, code: `LABEL_${row % 3}`, body: 120 + (row % 60) },
    ...{ half: 1 + (row % 2), band: stars > 3 ? 3 : stars > 1 ? 2 : 1, mirror: (stars - 3) / 2.5, pair: "0 / 0" },
    ...{
      starLabel: `${stars} star${stars > 1 ? "s" : ""}`,
      weight: between(50, 190) / 100,
      sign: Math.sign(stars - 3),
    },
  };
});

/** A file from "heading=field" pairs. */
function fileOf(rows: Record<string, unknown>[], columns: string): string {
  const pairs = ["date", ...columns.split(", ")].map((pair) => pair.split("="));
  return csv([
    pairs.map(([heading]) => heading),
    ...rows.map((row) => pairs.map(([heading, field = heading]) => row[field])),
  ]);
}

describe("the columns of a table of polls", () => {
  it.each<[string, string, string?]>([
    ["poll_id=id, samplesize=n, weight, approve=good, disapprove=bad, net, moe", "disapprove,approve", "samplesize"],
    ["No.=row, Sample=sample, Approve=good, Disapprove=bad, Spread=net", "Disapprove,Approve", "Sample"],
    [
      "Bullish=good, Neutral=rest, Bearish=bad, Total=all, Bullish 8-week Mov Avg=good2, Bull-Bear Spread=net, High=price, Low=price, Close=price",
      "Bearish,Neutral,Bullish",
    ],
    [
      "approve_estimate=good, approve_hi=goodHi, approve_lo=goodLo, disapprove_estimate=bad, disapprove_hi=badHi, disapprove_lo=badLo",
      "disapprove_estimate,approve_estimate",
    ],
    ["approve=good, disapprove=bad, adjusted_approve=good2, adjusted_disapprove=bad2", "disapprove,approve"],
    [
      "favorable=good, unfavorable=bad, very_favorable=d, somewhat_favorable=c, somewhat_unfavorable=b, very_unfavorable=a",
      "very_unfavorable,somewhat_unfavorable,somewhat_favorable,very_favorable",
    ],
    [
      "Strongly agree=d, Somewhat agree=c, Total agree=good, Somewhat disagree=b, Strongly disagree=a, Total disagree=bad",
      "Strongly disagree,Somewhat disagree,Somewhat agree,Strongly agree",
    ],
    [
      "Very happy=d, Fairly happy=c, Not very happy=b, Not at all happy=a, Total happy=good, Total not happy=bad",
      "Not at all happy,Not very happy,Fairly happy,Very happy",
    ],
    ["++=d, +=c, +/-=rest, −=b, --=a", "--,−,+/-,+,++"],
    ["good_pct=good, good_n=nGood, bad_pct=bad, bad_n=nBad", "bad_n,good_n"],
    ["positive=nGood, neutral=nRest, negative=nBad, total=n, sentiment_score=signed", "negative,neutral,positive"],
    ["positive=nGood, negative=nBad, sentiment=signed, xyz=price", "negative,positive"],
    ["better=good, xyz=index, same=rest, worse=bad, average=signed", "worse,same,better"],
    ["good, bad, Don't know=rest, Base=index, Unweighted base=n", "bad,good", "Unweighted base"],
    ["gut=good, schlecht=bad, Saldo=net, Befragte=n", "schlecht,gut", "Befragte"],
    ["good, bad, xyz=net, abc=price, year", "bad,good"],
    ["k1=id, L=bad, M=rest, R=good, k2=index, k3=moe", "L,M,R"],
    ["k=row, L=nBad, M=nRest, R=nGood, c=year", "L,M,R"],
    ["Negative change=bad, No change=rest, Positive change=good", "Negative change,No change,Positive change"],
    ["Good times=nGood, Uncertain=nRest, Bad times=nBad", "Bad times,Uncertain,Good times"],
    ["0.75=d, 0.25=c, -0.25=b, -0.75=a", "-0.75,-0.25,0.25,0.75"],
    ["Far better=d, A bit better=c, A bit worse=b, Far worse=a", "Far worse,A bit worse,A bit better,Far better"],
    ["Xly better=d, Yly better=c, Yly worse=b, Xly worse=a", "Xly worse,Yly worse,Yly better,Xly better"],
    ["Xly better=nGood, Better=c, Same=nRest, Worse=b, Xly worse=nBad", "Xly worse,Worse,Same,Better,Xly better"],
    [
      "Strongly approve=d, Strongly disapprove=a, Total approve=good, Total disapprove=bad",
      "Total disapprove,Total approve",
    ],
    ["Right direction=good, Quite the wrong track now=bad, Unsure=rest", "Quite the wrong track now,Right direction"],
    ["good, bad, N.S.=rest", "bad,good"],
    ...[
      "Sample size[a]",
      "Sample size (RV)",
      "Base: GB adults",
      "Nb de répondants",
      "observations",
      "sample_size_unwtd",
    ].map((size): [string, string, string] => [`${size}=n, good, bad`, "bad,good", size]),
    ["Number of respondents=n, firm, good, bad", "bad,good", "Number of respondents"],
  ])("%s", async (columns, levels, count) => {
    const { settings } = await readSeries(fileOf(POLLS, columns));
    expect([settings.levels?.join(), settings.count, settings.weight]).toEqual([levels, count, undefined]);
  });

  it.each([
    [
      "jobs_good=good, jobs_bad=bad, prices_good=good2, prices_bad=bad2",
      ["--levels jobs_bad,jobs_good", "--levels prices_bad,prices_good"],
    ],
    ["Good=good, Bad=bad, Good=good2, Bad=bad2", ["--levels Bad,Good", '--levels "Bad (column 5),Good (column 4)"']],
    ["good, bad, Not xyz=rest", ["--levels bad,good", '--levels "Not xyz,bad,good"', '--levels "bad,Not xyz,good"']],
    ["good=nGood, xyz=nRest, bad=nBad", ["--levels bad,good", "--levels bad,xyz,good"]],
  ])("asks about %s", async (columns, flags) => {
    const { choices, message } = await refusal(fileOf(POLLS, columns));
    expect(choices.map(({ options }) => asFlags(options)).sort()).toEqual(flags.sort());
    for (const { options } of choices) {
      expect(message).toContain(asFlags(options));
      expect((await readSeries(fileOf(POLLS, columns), options)).settings).toMatchObject(options);
    }
  });

  it("leaves out the strong answers that plain ones include, but not those of counts", async () => {
    const polls = POLLS.map((poll, row) => ({ ...poll, good: 94 - poll.bad + (row % 3), few: 20 + ((7 * row) % 25) }));
    const shares = await readSeries(
      fileOf(polls, "Approve=good, Strongly approve=d, Disapprove=bad, Strongly disapprove=a"),
    );
    expect(shares.settings.levels).toEqual(["Disapprove", "Approve"]);
    expect(shares.warnings.join()).toContain('"Strongly approve"');
    const counts = await readSeries(
      fileOf(polls, "Approve=good, Strongly approve=d, Disapprove=few, Strongly disapprove=moe"),
    );
    expect(counts.settings.levels).toHaveLength(4);
  });

  it("does not advise reading a lone share as scores", async () => {
    expect((await refusal(fileOf(POLLS, "n, approve=good"))).message).not.toContain("--range");
  });

  it("keeps a poll with no sample size, at the median of the earlier ones", async () => {
    const sizes = [100, 300, 200, "", "TBA", 9000];
    const text = csv([["date", "n", "bad", "good"], ...sizes.map((n, row) => [day(row), n, 40, 60])]);
    expect((await observations(text)).map(({ sampleSize }) => sampleSize)).toEqual([100, 300, 200, 200, 200, 9000]);
  });
});

describe("the columns of single posts", () => {
  it.each<[string, string]>([
    ["text, label, score=unit", "label"],
    ["sentiment=label, sentiment_score=unit", "sentiment"],
    ["airline_sentiment=label, airline_sentiment_confidence=unit, retweet_count=few, tweet_id=id", "airline_sentiment"],
    ["prediction=label, confidence=percent", "prediction"],
    ["label, score=percent", "label"],
    ["label=starLabel, score=unit", "label"],
    ["label, negative=neg, neutral=neu, positive=pos", "label"],
    ["neg, neu, pos, compound=signed", "compound"],
    ["sentiment=label, compound=signed", "compound"],
    ["polarity=signed, subjectivity=unit", "polarity"],
    ["score=likes, num_comments=few, sentiment=label", "sentiment"],
    ["score=likes, vader=signed", "vader"],
    ["stars, useful=few, funny=few, cool=few", "stars"],
    ["score=stars, thumbsUpCount=likes, reviewId=id", "score"],
    ["rating=stars, average_rating=mean, rating_count=likes, helpfulness_score=unit", "rating"],
    ["overall=stars, vote=few, verified=yes, unixReviewTime=id", "overall"],
    ["q1=stars, age, respondent=row, finished=one, subscriber=yes", "q1"],
    ["nps, upvotes=likes, downvotes=few", "nps"],
    ["xyz=stars, abc=likes, def=id", "xyz"],
    ["answer=label, verified=yes, age, weight", "answer"],
    ["text, label=flag, score=unit", "label"],
    ["text, sentiment=flag, score=unit", "sentiment"],
    ["text, pred=three, score=unit", "pred"],
    ["text, label=code, score=unit", "label"],
    ["xa=zero, xb=flag, Q1=stars", "Q1"],
    ["text, score=nps, label", "label"],
    ["text, score=nps, compound=signed", "compound"],
    ["Q1_NPS_GROUP=band, Q1=stars", "Q1"],
    ["Q_RecaptchaScore=unit, Q1=stars", "Q1"],
    ["toxicity_score=pos, label=sign", "label"],
    ["help_rating=stars, attempts=other", "help_rating"],
    ["trust_score=stars, attempts=other", "trust_score"],
    ["Score=pair, Q1=stars", "Q1"],
    ["children=few, How happy are you?=stars", "How happy are you?"],
    ["valence=signed, arousal=unit", "valence,arousal"],
  ])("%s", async (columns, score) => {
    const text = fileOf(POSTS, columns);
    const { settings, series } = await readSeries(text);
    expect(settings.score?.join()).toBe(score);
    expect((await readSeries(text, settings)).series).toEqual(series);
  });

  it.each([
    "text, likes, retweets=few",
    "emotion, confidence=unit",
    "label=emotion, score=unit",
    "text, upvotes=likes, downvotes=few",
  ])("finds no sentiment in %s, and advises none of its numbers", async (columns) => {
    const { choices, message } = await refusal(fileOf(POSTS, columns));
    expect(choices.map(({ options }) => options)).toEqual(columns.startsWith("text") ? [{ text: "text" }] : []);
    expect(message).not.toContain("--range");
  });

  it.each([
    ["rating=stars, sentiment_score=mirror", "sentiment_score"],
    ["xyz_score=pos, Q1=stars", "Q1"],
    ["score=nps, The course was useful=label", "The course was useful"],
  ])("asks about %s", async (columns, score) => {
    expect((await refusal(fileOf(POSTS, columns))).choices).toContainEqual(
      expect.objectContaining({ options: { score: [score] } }),
    );
  });

  it.each([
    ["prob_positive", [0, 1]],
    ["prob_negative", [1, 0]],
  ])("offers %s as a score, the right way round", async (name, range) => {
    const { choices } = await refusal(fileOf(POSTS, `text, ${name}=pos`));
    expect(choices.map(({ options }) => options)).toEqual([{ score: [name], range: [range] }, { text: "text" }]);
  });

  it.each([
    ["sample=half", "--count sample"],
    ["text, responses=few", "--count responses"],
    ["height=age, weight=body", "--weight weight"],
  ])("counts each person once beside %s", async (columns, flags) => {
    const { series, warnings } = await readSeries(fileOf(POSTS, `rating=stars, ${columns}`), { period: "year" });
    expect(series.observations[0].sampleSize).toBe(POSTS.length);
    expect(warnings.join()).toContain(flags);
  });

  it("takes any two scores where two ranges are given", async () => {
    const { settings } = await readSeries(fileOf(POSTS, "x=stars, y=unit"), {
      range: [
        [1, 5],
        [0, 1],
      ],
    });
    expect(settings.score).toEqual(["x", "y"]);
  });

  it("reads the ends of a scale from their words", async () => {
    const scale = async (cells: string[]) =>
      (await readSeries(csv([["date", "q"], ...cells.map((cell) => [day(0), cell])], ";"))).settings.range;
    expect(await scale(["1 - Not at all likely", "4", "6 - Extremely likely", "9 - Don't know"])).toEqual([[1, 6]]);
    expect(await scale(["Very poor (1)", "2", "3", "Excellent (4)"])).toEqual([[1, 4]]);
    expect(await scale(["1 = Very good", "2", "4 = Very bad"])).toEqual([[4, 1]]);
    expect(await scale(["4.0 out of 5 stars", "5.0 out of 5 stars", "2.0 out of 5 stars"])).toEqual([[1, 5]]);
    expect(await scale(["4,0 von 5 Sternen", "5/5", "1 star"])).toEqual([[1, 5]]);
  });
});

describe("the column of dates", () => {
  const dated = (names: string, range = false): string =>
    csv([
      [...names.split(","), "rating"],
      ...[0, 1, 2, 3].map((row) => [
        ...names
          .split(",")
          .map((_, column) => `${range && column === 0 ? `${day(row - 3)} to ` : ""}${day(row + column)}`),
        5,
      ]),
    ]);

  it.each([
    ["start_date,end_date,created_at", "end_date"],
    ["von,bis", "bis"],
    ["StartDate,EndDate,RecordedDate", "EndDate"],
    ["start,end,date", "date"],
    ["at,reply_date", "at"],
    ["scrape_date,published", "published"],
    ["user_created,posted", "posted"],
    ["Stay date,Reviewed", "Reviewed"],
    ["scrape_date", "scrape_date"],
    ["xyz_date,abc", "xyz_date"],
  ])("among %s is %s", async (names, date) => {
    expect((await readSeries(dated(names))).settings.date).toBe(date);
  });

  it("is the fieldwork and not the day of publication, with a note", async () => {
    const { series, notes } = await readSeries(dated("Zeitraum,Veröffentlichung", true));
    expect(series.observations[0].date).toBe(day(0));
    expect(notes.join()).toContain("end of its fieldwork");
  });

  it.each(["scrape_date,abc", "visit_date,xyz_date", "start_date,end_date,review_date"])(
    "is asked for among %s",
    async (names) => {
      expect((await refusal(dated(names))).option).toBe("date");
    },
  );

  it.each(["by", "pollster"])("cannot also be --%s", async (option) => {
    expect((await refusal(dated("date"), { [option]: "date" })).message).toContain('"date" two roles');
  });
});

describe("long tables", () => {
  const twice = [...POLLS, ...POLLS.map((poll, index) => ({ ...POLLS[19 - index], date: poll.date, firm: "Crux" }))];
  const long = (polls: typeof POLLS, names = ["Approve", "Disapprove", "Don't know"]) =>
    polls.flatMap((poll) =>
      [poll.good, poll.bad, poll.rest].slice(0, names.length).map((pct, index) => ({
        ...{
          ...poll,
          answer: names[index],
          pct,
          share: pct / 100,
          people: (pct * poll.n) / 100,
          lo: pct - 3,
          hi: pct + 3,
        },
      })),
    );

  it.each<[string, string, ReadOptions?]>([
    ["answer, pct", "good, bad"],
    ["answer, pct", "good, bad", { score: ["answer"] }],
    ["answer, pct", "good, bad", { levels: ["Disapprove", "Approve"] }],
    ["response=answer, lower=lo, estimate=pct, upper=hi, moe", "good, bad"],
    ["variable=answer, xyz=share, poll_id=id", "good, bad"],
    ["sentiment=answer, score=pct", "good, bad"],
    ["answer, sample_size=n, pct, weight", "n, good, bad"],
    ["firm, answer, n, pct", "firm, n, good, bad", { pollster: "firm" }],
    ["answer, count=people, pct", "good=nGood, bad=nBad"],
    ["answer, votes=people", "good=nGood, bad=nBad"],
  ])("%s reads as %s", async (columns, twin, options) => {
    for (const polls of [POLLS, twice]) {
      const { series, settings } = await readSeries(fileOf(long(polls), columns), options);
      const expected = await readSeries(fileOf(polls, twin), { pollster: options?.pollster });
      expectSameSeries(series, expected.series);
      expect(series.polls).toEqual(expected.series.polls);
      expect((await readSeries(fileOf(long(polls), columns), settings)).series).toEqual(series);
    }
  });

  it.each(["tweet_count", "comments", "total_mentions", "Distinct count of Response ID"])(
    "count in %s",
    async (name) => {
      expect(await observations(fileOf(long(POLLS), `sentiment=answer, ${name}=people`))).toEqual(
        await observations(fileOf(POLLS, "good=nGood, bad=nBad")),
      );
    },
  );

  it.each(["mean=pct", "avg_pct=pct", "weighted_pct=pct, unweighted_n=lo"])(
    "have their shares in %s",
    async (columns) => {
      expect(await observations(fileOf(long(POLLS), `answer, ${columns}`))).toEqual(
        await observations(fileOf(POLLS, "good, bad")),
      );
    },
  );

  it.each(["reviews", "review_count", "total", "votes"])("of stars count in %s", async (name) => {
    const { settings } = await readSeries(fileOf(long(POLLS, ["5", "1", "3"]), `rating=answer, ${name}=people`));
    expect(settings.amount).toBe(name);
  });

  it("never pass for people", async () => {
    const text = fileOf(long(POLLS), "label=answer, id=people");
    expect((await refusal(text)).choices.map(({ options }) => options.amount)).toEqual(["id", null]);
    expect((await readSeries(text, { score: ["label"], amount: null })).series.observations[0].sampleSize).toBe(2);
  });

  it("takes points of a scale for answers", async () => {
    const { series } = await readSeries(fileOf(long(POLLS, ["5", "1", "3"]), "stars=answer, percent=pct"));
    expect(series.observations[0].shares.map((share) => Math.round(100 * share))).toEqual([
      POLLS[0].bad,
      0,
      POLLS[0].rest,
      0,
      POLLS[0].good,
    ]);
  });

  it("keeps the order of unknown answers, with a warning", async () => {
    const { settings, warnings } = await readSeries(fileOf(long(POLLS, ["Z", "A", "M"]), "answer, pct"));
    expect([settings.levels, warnings]).toEqual([
      ["z", "a", "m"],
      [expect.stringContaining('"z" was taken as the most negative')],
    ]);
  });

  it("take the sample size from a line of their own", async () => {
    const rows = [...long(POLLS), ...POLLS.map((poll) => ({ ...poll, answer: "Base", pct: poll.n }))];
    expect(await observations(fileOf(rows, "answer, value=pct"))).toEqual(
      await observations(fileOf(POLLS, "n, good, bad")),
    );
  });

  it("are refused when they mix the answers of two questions", async () => {
    expect((await refusal(fileOf([...long(POLLS), ...long(POLLS, ["Good", "Bad"])], "answer, pct"))).message).toContain(
      "--where",
    );
  });

  it("may be sorted by answer, however long they are", async () => {
    const polls = Array.from({ length: 1500 }, (_, index) => ({ ...POLLS[index % 20], date: day(index) }));
    const sorted = long(polls).sort((a, b) => a.answer.localeCompare(b.answer));
    expect(await observations(fileOf(sorted, "variable=answer, value=pct"))).toEqual(
      await observations(fileOf(polls, "good, bad")),
    );
  });

  it("are asked about when too ragged to be sure of", async () => {
    const ragged = long(POLLS).filter((_, row) => row % 6 > 1);
    const { choices } = await refusal(fileOf(ragged, "answer, pct"));
    expect(choices.map(({ options }) => asFlags(options))).toEqual([
      "--score answer --amount none",
      "--score answer --amount pct",
    ]);
  });

  it("leaves out a whole poll if one of its values is empty", async () => {
    const rows = long(POLLS).map((row, index) => (index === 4 ? { ...row, pct: "" } : row));
    expect(await observations(fileOf(rows, "answer, pct"))).toHaveLength(POLLS.length - 1);
  });
});
