import { quote } from "../../common/errors.js";
import { extent, SENTIMENT } from "../cells/ranges.js";
import type { ReadContext } from "../context.js";
import type { Row } from "../formats/grid.js";
import type { Scorer } from "../options.js";
import { type Column, cellError, type Table, textAt } from "../table/table.js";
import { counted, perCent } from "../wording.js";

/** Posts in another language hold a known word only by chance, or as an emoji. */
const FEW_KNOWN = 0.3;
const PROGRESS_POSTS = 1000;

/** Scores posts one at a time, and keeps none of them. */
export class PostScorer {
  private posts = 0;
  private known = 0;
  private readonly ends: number[];

  private constructor(
    private readonly scorer: Scorer,
    private readonly table: Table,
    private readonly context: ReadContext,
  ) {
    this.ends = extent(context.settings.range?.[0] ?? SENTIMENT);
  }

  /** The lexicon is loaded only when it is needed. */
  static async load(table: Table, context: ReadContext): Promise<PostScorer> {
    return new PostScorer(context.scorer ?? (await import("./lexicon.js")).lexiconScore, table, context);
  }

  score(row: Row, column: Column): number {
    const { position, onProgress } = this.context;
    const score = this.scorer(textAt(row, column));
    if (++this.posts % PROGRESS_POSTS === 0) {
      onProgress?.({ done: this.posts, total: position ? Math.round(this.posts / position) : undefined });
    }
    const [low, high] = this.ends;
    if (score === undefined) return (low + high) / 2;
    this.known++;
    if (typeof score === "number" && score >= low && score <= high) return score;
    const given = (score as unknown) instanceof Promise ? "a promise" : quote(score);
    const complaint = `was scored as ${given}, which is no number from ${low} to ${high} (--range).`;
    throw cellError(this.table, row, column, complaint, "range");
  }

  report({ name }: Column): void {
    const { scorer, notes, warnings } = this.context;
    const scored = `Scored ${counted(this.posts, "post")} in ${quote(name)} (--text)`;
    const known = perCent(this.known / this.posts);
    notes.push(
      scorer
        ? `${scored} with the given scorer.`
        : `${scored} with the English lexicon of wink-sentiment, whose −5 to 5 becomes −1 to 1. ${known} hold a word ` +
            "that it knows; the others count as neutral. A lexicon measures change, not level: read the rises and " +
            "falls, and not how positive people are.",
    );
    if (this.known >= FEW_KNOWN * this.posts) return;
    warnings.push(
      scorer
        ? `Only ${known} of the posts in ${quote(name)} got a score; the others count as neutral.`
        : `Only ${known} of the posts in ${quote(name)} hold a word that the lexicon knows. If they are not in ` +
            "English, the scores mean little: score them in another way, and read that column (--score).",
    );
  }
}
