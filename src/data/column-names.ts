import { wordsOf } from "./wording.js";

// What a column's name says of its role. Names only guide the defaults: any column can be chosen by an option.

function named(pattern: RegExp): (name: string) => boolean {
  return (name) => pattern.test(wordsOf(name));
}

export const isDateName = named(
  /\b(date|datetime|timestamp|datum|fecha|created)\b|^(time|ts|day|week|month|quarter|year|period|data|jahr|monat)$/,
);
export const isScoreName = named(/\b(score|sentiment|polarity|compound|valence|rating|stars)\b/);
export const isSecondScoreName = named(/^(arousal|score ?2)$/);
export const isWeightName = named(/^((survey|sampling|sample) )?(weights?|wt|wgt)$/);
export const isCountName = named(/^(n|count|freq|frequency|sample|sample size|respondents|base)$/);

/** Numbers that are not a level of sentiment: keys, totals, summaries and non-answers. */
export const isBookkeepingName = named(
  /\bid$|^(index|unnamed.*|row|row number|nr|wave|year|quarter|month|week|day|total|sum|all|net|mean|average|moe|margin of error|dk|don ?t know|do not know|not sure|no answer|no opinion|refused|missing|other)$/,
);

const NEGATIVE =
  /\b(neg(ative)?|worse|bad|poor|terrible|unfavou?rable|disagree|disapprove|oppose|dissatisfied|unhappy|detractors?|pessimistic|bearish|not)\b/;
const POSITIVE =
  /\b(pos(itive)?|better|good|excellent|favou?rable|agree|approve|support|satisfied|happy|promoters?|optimistic|bullish)\b/;
const NEUTRAL = /\b(neu(tral)?|neither|unchanged|same|passives?)\b/;

/** Where an English answer such as "strongly agree" stands, from −3 to 3; undefined if its words do not say. */
export function standingOf(label: string): number | undefined {
  const words = wordsOf(label);
  if (NEUTRAL.test(words)) return 0;
  const sign = NEGATIVE.test(words) ? -1 : POSITIVE.test(words) ? 1 : undefined;
  if (sign === undefined) return undefined;
  if (/\b(somewhat|slightly|mildly|fairly|rather|not (very|too))\b/.test(words)) return sign;
  return sign * (/\b(very|strongly|much|extremely|excellent|terrible|at all)\b/.test(words) ? 3 : 2);
}
