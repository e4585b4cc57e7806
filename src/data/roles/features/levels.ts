import { mentions } from "../../words/phrases.js";
import { areMixed, isAmid, isRating, type LevelSet } from "../level-sets.js";
import { type NamedSet, NOT_QUESTIONS } from "../named-sets.js";
import { type Profile, says } from "../profile.js";
import { areNearlyWhole, areProportional, isSumOf, ROUNDING, subsetsWhere, sumsOf } from "../totals.js";

const isFlag = (it: Profile): boolean => it.areWhole && it.most <= 1;
const isUnderstood = ({ order }: LevelSet): boolean => ["words", "numbers", "degrees"].includes(order.basis);
const meansSame = ({ meaning }: Profile, { meaning: other }: Profile): boolean =>
  meaning?.pole === other?.pole && meaning?.factor === other?.factor;
/** A file may give one question as counts and as shares, in full and in sum, or for parts of the sample. */
const isBeside = ({ sample, named }: LevelSet, test: (own: NamedSet, other: NamedSet) => boolean): boolean =>
  sample.named.some((other) => named && other !== named && test(named, other));

export const LEVELS = {
  named: (set) => set.named,
  guessed: (set) => !set.named && set.misfit === Infinity,
  ofPolls: (set) => set.sample.arePolls,
  understood: isUnderstood,
  partlyUnderstood: ({ order }) => order.basis === "some words",
  weakWords: (set) => isUnderstood(set) && set.order.isWeak && set.order.basis !== "degrees",
  numberedInTurn: ({ sample, values }) =>
    sample.runs.some((run) => run.length === values.length && run.every((it, index) => it === values[index])),
  nearlyWhole: (set) => set.misfit < Infinity || (isUnderstood(set) && areNearlyWhole(sumsOf(set.values))),
  nearnessToWhole: ({ misfit }) => Math.max(0, 1 - misfit / ROUNDING),
  /** How many unknown names it adds to a scale. */
  strangers: ({ sample, values }) => sample.named.length > 0 && values.filter((it) => sample.plain.includes(it)).length,
  mayLackLevel: ({ leftOut, order, values }) => leftOut.some((it) => !order.isBalanced || isAmid(it, values)),
  lacksSide: ({ leftOut, order }) => order.isOneSided && leftOut.length > 0,
  mixesQuestions: ({ sample, order }) => sample.named.length > 1 || order.basis === "conflict",
  mixesUnits: ({ values }) =>
    areMixed(values) || (values.length > 2 && values.filter((it) => !it.areWhole).length === 1),
  holdsFacts: ({ values }) => values.some((it) => isRating(it) || isFlag(it) || it.isIdentifier),
  /** Noughts and ones that keep the books of a survey. As levels, each would be used, and each row would have one 1. */
  flags: ({ values }) =>
    values.every(isFlag) && (values.some((it) => it.isConstant) || sumsOf(values).some((sum) => sum !== 1)),
  reactions: ({ values }) => values.some(says("reaction")),
  noQuestion: ({ named }) => mentions(named?.topic ?? "", ...NOT_QUESTIONS),
  /** Counts also give the sample size. */
  countsOfShares: (set) =>
    isBeside(set, (own, other) => own.topic === other.topic && areProportional(own.members, other.members)) &&
    set.values.every((it) => it.areWhole) &&
    !areNearlyWhole(sumsOf(set.values)),
  /** As "adjusted_approve" does "approve". */
  repeatsPlainSet: (set) =>
    isBeside(
      set,
      (own, { topic, members }) =>
        own.topic !== "" && topic === "" && own.members.every((it) => members.some((plain) => meansSame(it, plain))),
    ),
  sumsUpFinerSet: (set) =>
    isBeside(
      set,
      (own, { members }) =>
        members.length > own.members.length &&
        subsetsWhere(members, (_, parts) => own.members.some((it) => isSumOf(it, parts))).length > 0,
    ),
} satisfies Record<string, (set: LevelSet) => unknown>;
