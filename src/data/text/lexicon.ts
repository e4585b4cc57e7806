/// <reference path="./wink-sentiment.d.ts" />
import sentiment from "wink-sentiment";

/** The lexicon rates words from −5 to 5. */
const STRONGEST = 5;

/** The normalised score of wink-sentiment, on −1 to 1; undefined if it knows no word of the post. */
export function lexiconScore(post: string): number | undefined {
  const { normalizedScore, tokenizedPhrase = [] } = sentiment(post);
  return normalizedScore !== 0 || tokenizedPhrase.some(({ score }) => score) ? normalizedScore / STRONGEST : undefined;
}
