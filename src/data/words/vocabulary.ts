// Every word that the reader knows, in English, German, French, Spanish, Italian, Portuguese and Dutch.
// Phrases are parted by commas, in lower case and without accents. A star stands for any ending, and the spaces inside
// a phrase may be left out. The longest phrase that fits is the one that counts.

/** Phrases, and the number that they stand for. */
export type Graded = [value: number, phrases: string][];

/** Words that say which side an answer is on, and how far: a plain "good" is 2. */
export const POLES: Graded = [
  [5, "outstanding, exceptional, superb, perfect, best"],
  [
    4,
    `excellent*, amazing, fantastic, awesome, wonderful, delighted, love, loved, loves, ausgezeichnet, hervorragend,
    excelente*, eccellente, ottim*, otim*, uitstekend, rad`,
  ],
  [3.5, "great"],
  [
    2,
    `positiv*, positif*, positief, positieve, pos, good, better, improv*, agree*, approv*, support, supports,
    supported, supporter*, supporting, supportive, favor*, favour*, fav, satisf*, happy, happier, pleased, content,
    contente*, contento*, contents, optimis*, hopeful, bull, bulls, bullish*, promoter*, promotor*, promoteur*, buy,
    greed, greedy, likely, confident, trust, trusts, trusting, trustworthy, recommend*, like, liked, right direction,
    right track, safe, secure, comfortable, easy, easier, important, useful, helpful, effective, interested,
    enthusiastic, fresh, thumbs up, well, willing, stronger, expan*, thriving, plentiful, exceed*,
    exceed* expectation*, above expectation*, agreement, fine, friendly, reliable, proud, gut, gute*, besser*,
    verbesser*, zufrieden*, zustimm*, stimme, trifft, dafur, befurwort*, gunstig*, einverstanden, wahrscheinlich,
    wichtig, kaufen, zuversichtlich, vertrauen, confiance, confianza, confia, confio, fiducia, confianca, vertrouwen,
    ubertroffen, bon, bons, bonne*, bien, mieux, meilleur*, amelior*, s amelior*, d accord, accord, approuv*,
    approbation, confiant*, heureu*, haussier*, probable, bueno*, buena*, mejor*, de acuerdo, acuerdo, aprueb*, aprob*,
    a favor, alcista*, feliz, buon*, bene, miglior*, meglio, d accordo, accordo, soddisf*, ottimis*, rialzist*, felice,
    probabile, bom, boa, melhor*, concord*, aprov*, otimis*, provavel, goed*, beter*, verbeter*, eens, tevreden*,
    waarschijnlijk, belangrijk`,
  ],
  [
    1,
    `above average, above normal, outperform*, overweight, accumulate, discreto, voldoende, acceptable, aceptable,
    accettabile, aceitavel, akzeptabel, adequate`,
  ],
  [-0.5, "fair, only fair, passable, sufficiente, ausreichend, matig"],
  [-1, "below average, below normal, underperform*, underweight, mediocre, needs improvement, struggling"],
  [
    -2,
    `negativ*, negatif*, negatief, negatieve, neg, bad, badly, poor, poorly, worse, worsen*, deteriorat*, oppos*, sad,
    angry, pessimis*, bear, bears, bearish*, detractor*, detracteur*, detrator*, sell, fear, fearful, afraid, concerned,
    worried, anxious, disappointed, wrong track, wrong direction, difficult, harder, unfair, rotten, thumbs down,
    weaker, contraction, reject*, suffering, hard to get, below expectation*, short of expectation*, stressed,
    frustrated, scared, nervous, annoyed, upset, lonely, depressed, useless, schlecht*, verschlechter*, ablehn*, lehne,
    dagegen, besorgt, verkaufen, mangelhaft, kritiker, mauvais*, mal, pire, degrad*, se degrad*, deterior*,
    se deterior*, deficiente*, insuffisant*, insufficiente, onvoldoende, desaccord, inquiet*, baissier*, malo, malos,
    mala, malas, peor*, empeor*, en desacuerdo, en contra, preocupad*, bajista*, cattiv*, scars*, peggi*, contrari*,
    sfiducia, preoccupat*, ribassist*, ruim, mau, pior*, discord*, reprov*, slecht*, verslechter*, bezorgd`,
  ],
  [-4, "terrible, awful, horrible, hate, hated, hates, pesim*, pessimo, pessima, ungenugend, furchtbar"],
  [-5, "worst"],
];

/** The two sides of scales that offer each degree on both. */
export const OPPOSITES = `disagree/agree, disapprove/approve, dissatisfied/satisfied, unsatisfied/satisfied,
  oppose/support, oppose/favor, oppose/favour, unfavorable/favorable, unfavourable/favourable, negative/positive,
  worse/better, unlikely/likely, unhappy/happy, bad/good, pessimistic/optimistic, bearish/bullish, difficult/easy,
  distrust/trust, dislike/like, unzufrieden/zufrieden, schlechter/besser, schlecht/gut, negativ/positiv,
  insatisfait/satisfait, mauvaise/bonne, negatif/positif, en desacuerdo/de acuerdo, insatisfecho/satisfecho,
  peor/mejor, mala/buena, negativo/positivo, insoddisfatto/soddisfatto, discordo/concordo, oneens/eens,
  ontevreden/tevreden, negatief/positief`;

/** Poles that also name things other than sentiment, such as bounds or a customer's status. */
export const WEAK_POLES: Graded = [
  [
    2,
    `yes, true, for, pro, up, high, higher, more, increas*, rise, rising, likes, upvotes, ja, oui, si, sim, pour, voor,
    hoch, steig*, gestiegen, zunehmen, hausse, augment*, aument*, alto, alta, hoog, stijg*, right, long, above, grow*,
    faster, eased, easing, help, helps, helped, helping, benefited, stricter`,
  ],
  [
    -2,
    `false, against, anti, con, down, low, lower, decreas*, declin*, fall, falling, dislikes, downvotes, nein, nee,
    contre, contra, contro, tegen, niedrig, sinken*, gesunken, fallen, abnehmen, baisse, diminu*, disminu*, bajo, baja,
    basso, baixo, laag, dalen*, wrong, short, below, shrink*, slower, fewer, tighten*, hurt*, harm, harms, harmed,
    harmful`,
  ],
];

/** Turn a pole into its opposite: unhappy, dissatisfied, ontevreden, mécontent, sfavorevole. */
export const NEGATING_PREFIXES = ["un", "dis", "in", "im", "non", "mis", "on", "des", "de", "me", "mal", "s"];
export const NEGATIONS = `not, no, don t, do not, doesn t, didn t, won t, wouldn t, less, nicht, kein*, pas, non,
  moins, menos, meno, nao, niet, geen, minder`;

/** How much of a pole, in place of the plain 2. Below 0 they deny it. */
export const DEGREES: Graded = [
  [
    4,
    `extremely, extreme, completely, totally, entirely, absolutely, fully, overwhelmingly, at all, voll, vollig,
    voll und ganz, vollkommen, ausserst, uberhaupt, gar, tout a fait, du tout, extremement, totalement, totalmente,
    completamente, extremadamente, estremamente, del tutto, helemaal, volledig, uiterst, auf jeden fall,
    auf keinen fall`,
  ],
  [
    3,
    `very, strongly, strong, much, highly, significantly, substantially, considerably, sehr, viel,
    stark, deutlich, tres, beaucoup, fortement, nettement, muy, mucho, molto, muito, zeer, heel, erg, veel, sterk,
    far, sharply, markedly, greatly, wesentlich, erheblich, mucha, molta, muita, nettamente, decisamente,
    duidelijk, aanzienlijk`,
  ],
  [1.7, "mostly, mainly, generally, uberwiegend"],
  [
    1.5,
    `fairly, rather, quite, pretty, tend to, eher, ziemlich, plutot, assez, bastante, mas bien, abbastanza,
    piuttosto, tamelijk, vrij, eerder`,
  ],
  [1.3, "moderately, moderate, moderadamente"],
  [1, "somewhat, smwt, some what, partly, partially, etwas, algo, parcialmente, em parte, enigszins"],
  [
    0.8,
    `slightly, slight, mildly, lean, leaning, weakly, a bit, leicht, un peu, un poco, un po, um pouco, iets,
    marginally, legerement, ligeramente, lievemente, leggermente, ligeiramente, licht, een beetje`,
  ],
  [
    -1,
    `not very, not too, not so, not that, not really, weniger, wenig, nicht so, peu, pas tres, poco, poca, pouco,
    pouca, niet zo, weinig`,
  ],
  [-4, "nada, per niente, per nulla, ningun*, nessun*, nenhum*, aucun*"],
];

/** Degrees that make a scale by themselves, from least to most. */
export const AMOUNTS: Graded = [
  [4, "always, immer, toujours, siempre, sempre, altijd"],
  [3.5, "a great deal, great deal, almost always, very often"],
  [3, "a lot, definitely, certainly"],
  [2.5, "quite a lot, quite a bit, usually, most of the time"],
  [2.2, "often, frequently, oft, souvent, a menudo, spesso, vaak"],
  [1.5, "a fair amount, fair amount, a moderate amount, probably"],
  [1, "some, sometimes, occasionally, manchmal, parfois, a veces, a volte, as vezes, soms"],
  [0.8, "a little, only a little, little"],
  [-1, "not much, not very much, not too much, rarely, seldom, selten, rarement, raramente, zelden"],
  [-2.5, "very little, hardly any, hardly ever"],
  [-4, "none, none at all, never, nie, jamais, nunca, nooit"],
];

/** Degrees that mean "a lot" when they stand alone. */
export const QUANTITIES = "viel, sehr viel, beaucoup, mucho, mucha, molto, molta, muito, muita, veel, heel veel";

export const MIDDLES = `neutr*, neu, neut, neither, nor, same, unchanged, no change, no difference, no effect,
  no impact, stable, steady, flat, sideways, passiv*, passif*, pasivo*, mixed, hold, average, medium, med, middle, mid,
  indifferen*, ambivalent, so so, ok, okay, meh, maybe, depends, normal, satisfactory, about right, both, pro con,
  might or might not, may or may not, met expectation*, meet* expectation*, as expected, no strong feelings,
  present level*, current level*, as now, as is, as it is, as they are, status quo, right amount, stationnaire, teils,
  weder, gleich*, unverandert*, mittel*, befriedigend, gemischt, jein, vielleicht, durchschnittlich, ni, moyen, moyenne,
  inchange*, identique, mitige*, igual*, regular, sin cambio*, indiferente*, ne d accordo, ne ne, uguale, invariat*,
  stabile, stazionari*, nem, estavel, do mesmo jeito, na mesma, o mesmo, lo mismo, noch, gelijk*, hetzelfde,
  onveranderd, gemiddeld`;

/** The middle of a scale, or no answer at all, according to where the file puts them. */
export const HESITATIONS =
  "unsure, undecided, not decided, haven t decided, uncertain, unentschieden, unentschlossen, indecis*";

export const NON_ANSWERS = `don t know*, do not know, dk, dk na, dkna, dk ref, dnk, no answer, no opinion, no response,
  non response, no reply, no view, not answered, unanswered, not asked, not stated, not applicable, inapplicable, iap,
  does not apply, doesn t apply, n a, refus*, declined to*, decline to*, prefer not*, rather not*, can t say,
  cannot say, can t choose, hard to say, hard to answer, hard to tell,
  difficult to answer, difficult to say, difficult to tell, schwer zu sagen, can t tell, cannot tell, left blank, never heard*, haven t heard*, not heard*, skipped, missing, unknown,
  none of these, none of the above, weiss nicht, weiss ich nicht, keine angabe*, keine antwort, keine meinung, k a, w n,
  ne sait pas, ne sais pas, nsp, nspp, ne se prononce pas, ne se prononcent pas, sans opinion, sans reponse,
  non concerne, no sabe*, no contesta*, no responde*, no lo se, ns nc, ns nr, no aplica*, non so, non sa, non risponde,
  non saprei, nao sabe*, nao sei, nao respond*, nao se aplica, weet niet, weet ik niet, weet het niet, geen mening,
  geen antwoord, niet van toepassing, n v t, geen idee, wil niet zeggen, no idea, no opin, inap, not rated, unrated,
  no rating, did not use, didn t use, do not use, don t use, not used, never used, no experience, did not answer,
  not wish to, not want to, don t want to, can t rate, cannot rate, unable to, no comment, no basis,
  not enough information, heard enough, alternate answers, nicht beurteil*, keine ahnung, aucune idee, non indica,
  nao opin*, no procede, can t recall, don t recall, can t remember, don t remember, kann ich nicht sagen,
  kenne ich nicht, ne connait pas, ne connais pas, no conoce, no lo conoce, non conosc*, nao conhec*, ken ik niet`;

/** Non-answers, unless the other answers are degrees of their last word: "very familiar", "not familiar". */
export const DENIALS = "not sure, not certain, not familiar, not relevant, not aware, nicht zutreffend, nicht bekannt";

/** Non-answers only when they are the whole answer. */
export const OTHERS = `other, others, no se, n s, n c, ref, sonstige*, autre*, otro*, altro, outro*, anders,
  irrelevant, offered, not offered, unoffered`;

/** Words of a level's name that say nothing of its question. */
export const FILLERS = `the, a, an, of, to, in, is, it, i, am, be, will, would, get, getting, gotten, got, go, going,
  gone, had, has, have, keep, kept, stay*, remain*, about, off, on, or, and, rester*, somehow, zu, ab, ich, bleib*,
  geblieben, mee, er, het, en, de, ficou, ficar*`;

/** Faces and thumbs, and the words that they stand for. */
export const EMOJI: Record<string, string> = {
  terrible: "😡🤬😭",
  bad: "😞🙁☹😟😢😔😠👎",
  neutral: "😐😑😶",
  good: "🙂😊☺👍",
  great: "😀😃😄😁",
  excellent: "😍🤩🥰",
};

/** The notation of business and consumer surveys. */
export const SIGNS = new Map([
  ["++", "very good"],
  ["+", "good"],
  ["=", "same"],
  ["+/-", "mixed"],
  ["-", "bad"],
  ["--", "very bad"],
]);

export const NUMERALS = "zero one two three four five six seven eight nine ten".split(" ");

const STARS = "star, stars, stern, sterne*, etoile*, estrella*, stella, stelle, estrela*, ster, sterren";

const KEYS = "id, ids, uid, uuid, key";
const CLASSES = "label, class, pred, prediction, predicted, target";

/** What a column's name may say of it. */
export const COLUMN_WORDS = {
  date: "date, datetime, timestamp, datum, fecha, created",
  /** Says less than `date`: only as the whole name, or of a column that holds dates. */
  time: `time, ts, day, week, month, quarter, year, period, data, jahr, monat, dates, fieldwork, zeit*, periode,
    periodo, annee, ano, anno, jaar, yyyymm, yyyymmdd, year month, epoch, unix, utc`,
  start: "start*, begin*, from, first, von, anfang, debut, du, inicio, desde, inizio, dal, van",
  end: "end*, finish*, complet*, to, until, last, ende, bis, fin, au, hasta, termino, fine, al, fim, eind*, tot",
  /** May stand beside a `date`, a `start` or an `end`. */
  fieldwork: `full, iso, local, field*, fw, poll, polling, survey, interview*, wave, of, de, di, at, dt, befragung*,
    feld*, erhebung*, terrain, enquete, campo, encuesta, veldwerk`,
  publication: "publi*, pub, release*, recorded, when, veroffentlich*",
  /** When a post or an answer was written. */
  ownDate: "review, reviewed, post, posted, tweet, tweeted, comment, submit*, submission, answered, rated, response",
  /** When something else happened. */
  otherDate: `reply, replied, scrap*, crawl*, export*, download*, retriev*, fetch*, extract*, import*, load*, ingest*,
    process*, updat*, modif*, edit*, user, account, author, member, join*, signup, sign up, regist*, birth*, dob, stay,
    experience, visit, discharge*, admission, check in, check out, purchase*, order, election, model, expir*, due`,
  year: "year, yr, iyear, yyyy, yy, jahr, annee, an, ano, anno, jaar",
  quarter: "quarter, qtr, q, quartal, trimestre, kwartaal",
  month: "month, imonth, mon, mo, mm, monat, mois, mes, mese, maand",
  week: "week, wk, kw, woche, semaine, semana, settimana",
  day: "day, iday, dd, date, tag, jour, dia, giorno, dag",

  score: "score, sentiment, polarity, compound, valence, rating, stars",
  /** As the whole name, it may be a score of anything. */
  mark: "score",
  /** Says less than `score`. */
  verdict: `overall, ratings, ${CLASSES}, voted up, answer, response, choice, opinion, mood, tone, stance,
    satisfaction, nps, csat, grade, recommend*, vader, bewertung, antwort, stimmung, note, reponse, calificacion,
    puntuacion, valoracion, respuesta, voto, valutazione, risposta, nota, avaliacao, resposta, beoordeling, antwoord,
    ${STARS}`,
  star: STARS,
  /** A classifier's verdict. */
  class: CLASSES,
  /** Asked on a scale from 0 to 10. */
  promoterScore: "nps, net promoter, ltr, recommend*, weiterempf*, recommand*, recomend*, aanbevel*",
  secondScore: "arousal, score 2",
  confidence: "confidence, conf, probability, prob, proba, certainty, likelihood, magnitude, subjectivity",

  /** As the whole name. */
  size: `n, count, freq, frequency, sample, sample size, sample n, respondents, base, base size, bases, responses,
    interviews, participants, n obs, nobs, cases, befragte, anzahl, stichprobe*, fallzahl, teilnehmer, echantillon,
    effectif*, repondants, muestra, casos, encuestados, entrevistas, campione, intervistati, amostra, entrevistados,
    steekproef*, respondenten, aantal, observations, completes, completed interviews, resp`,
  base: "base, sample size",
  /** May stand beside a `size`. */
  sizeQualifier: `unweighted, weighted, total, number, num, no, of, n, all, adults, size, zahl, der, taille, de, l, la,
    tamano, tamanho, da, nb, nombre, numero, personen, approx*, unwtd, unwgt, wtd, rv, lv, voters, obs, people,
    interviewed, surveyed, polled`,
  weighted: "weighted, wtd, gewichtet, pondere*, ponderad*, gewogen",
  unweighted: "unweighted, unwtd, unwgt, ungewichtet",
  /** As the whole name. */
  weight: `weight, weights, wt, wgt, survey weight*, sampling weight*, sample weight*, survey wt, sample wt,
    survey wgt, sample wgt, sampling wt, sampling wgt, final weight, person weight, gewicht, poids, ponderation, peso`,
  share: `pct, percent*, perc, pc, share, shares, proportion, prop, fraction, frac, value, estimate, est, result,
    prozent, anteil, wert, pourcentage, part, valeur, porcentaje, valor, percentuale, valore, porcentagem, procent,
    waarde`,
  /** Says more than `share`. */
  percent: "pct, percent*, perc, prozent, pourcentage, porcentaje, percentuale, porcentagem, procent",
  tally: "n, count, counts, cnt, num, number, total, all, sum, votes, responses, answers, people, mentions, anzahl",

  /** Figures computed from the answers. */
  summary: `total, totals, subtotal, grand total, sum, all, net, balance, spread, diff, difference, lead, margin,
    index, ratio, change, mean, average, averages, avg, median, std, st dev, std dev, sd, standard deviation, variance,
    min, minimum, max, maximum, count, rolling, cumulative, gesamt*, insgesamt, summe, saldo, mittelwert, durchschnitt,
    solde, moyenne, somme, ensemble, promedio, media, suma, totale, soma, totaal, gemiddelde`,
  bound: "lo, hi, low, high, lower, upper, lb, ub, ci, lcl, ucl, moe, margin of error, error, err, se, stderr",
  /** What a row of a long table may hold in place of an estimate. */
  uncertainty:
    "moe, margin of error, standard error, std err*, stderr, ci, confidence interval, lower bound, upper bound",
  key: KEYS,
  /** Numbers that describe the row, and not what anyone thinks. */
  aside: `${KEYS}, code, zip, unnamed, row, row number, nr, serial, wave, round, cycle, version, rank, page, year,
    quarter, month, week, day, hour, days, length, words, age, income, sex, gender, price, duration, progress, latitude,
    longitude, lat, lon, lng, weight, weights, wt, wgt, influence, pollscore, transparency, numeric grade, pollster,
    respondent, welle, vague, status, verified, is retweet, is reply, is quote, truncated, possibly sensitive, finished, captcha, recaptcha`,
  /** What others made of a post or a review. */
  reaction: `likes, like count, dislikes, upvote*, downvote*, ups, downs, votes, vote, retweet*, repost*, replies,
    reply, comments, views, followers, friends, favorites, favourites, favorite count, karma, reach, impressions,
    clicks, engagement, helpful*, useful, funny, cool, thumbs, controversiality`,

  /** Beside these, a weight is that of a body or a parcel. */
  measure: "height, bmi, size, waist, bust, kg, lbs",
  /** A name for a count of people that could be nothing else. */
  headcount: "n, count",
  person: "user*, respondent, customer, author, reviewer, participant",

  /** As the whole name. */
  source: "poll, polls, source, poll source",
  average: "average, avg, durchschnitt, moyenne, promedio, gemiddelde",
  pollster: "pollster*, firm, institut*, polling organi*, polling house, encuestadora, sondeur, peiler",
  group: `group, subgroup, segment, region, state, country, county, city, district, party, sector, industry, product,
    brand, category, topic, subject, question, gruppe, land, groupe, pays, grupo, pais, gruppo, regione, groep, regio`,
  text: "text, comment, body, title, headline, review, tweet, post, message, content, remark*, notes",
  /** A non-answer of someone who is not in the base. */
  notAsked: "not asked, inapplicable, iap, inap, not available in",
  /** Text that may stand beside anything. */
  remark: "comment, comments, remark*, note, notes",
  /** Second-row headings of survey tools, which add nothing to the first. */
  placeholder: "response, open ended response",
};

/** Between the first and the last day of fieldwork. */
export const RANGE_WORDS = "to, through, thru, until, and, bis, au, al, a, t/m, tot";

/** Spellings of months that are not the start of their full names. */
export const MONTH_SPELLINGS: Record<string, number> = { mrt: 3, mrz: 3, maerz: 3, janner: 1, setiembre: 9 };

/** Hours ahead of UTC, or the zone whose rules give them. Of a name with several meanings, the commonest. */
export const TIME_ZONES: Record<string, number | string> = {
  ...{
    Z: 0,
    UT: 0,
    UTC: 0,
    GMT: 0,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    CEST: 2,
    MEZ: 1,
    MESZ: 2,
    EET: 2,
    EEST: 3,
    MSK: 3,
  },
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
  ...{ AST: -4, ADT: -3, NST: -3.5, NDT: -2.5, BRT: -3, ART: -3, WAT: 1, CAT: 2, SAST: 2, EAT: 3, PKT: 5, IST: 5.5 },
  ...{ ICT: 7, WIB: 7, SGT: 8, HKT: 8, PHT: 8, JST: 9, KST: 9, AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11 },
  ...{ NZST: 12, NZDT: 13, ET: "America/New_York", CT: "America/Chicago", MT: "America/Denver" },
  PT: "America/Los_Angeles",
};
