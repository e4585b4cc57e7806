declare module "wink-sentiment" {
  export default function sentiment(phrase: string): {
    /** From −5 to 5. */
    normalizedScore: number;
    tokenizedPhrase?: { score?: number }[];
  };
}
