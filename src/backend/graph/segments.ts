import type { Part } from "../float64/kernel.js";
import { runsOver } from "../float64/runs.js";
import type { Node } from "./node.js";
import { underlying } from "./replay.js";

/** The entries of a tensor up to `end`, from the last segment's: those of `source` from `offset` on, or that one again. */
export interface Segment {
  end: number;
  source: Node;
  offset: number;
  step: 0 | 1;
}

/** Padding is read from a constant strip of this length. */
export const STRIP = 512;

/** Appends so many entries, joining them to the last segment if they continue it. */
function append(segments: Segment[], length: number, source: Node, offset: number, step: 0 | 1): void {
  const last = segments.at(-1);
  const start = last?.end ?? 0;
  const lastLength = start - (segments.at(-2)?.end ?? 0);
  if (last?.source === source && last.step === step && offset === last.offset + step * lastLength) last.end += length;
  else segments.push({ end: start + length, source, offset, step });
}

function indexAt(segments: Segment[], position: number): number {
  let [low, high] = [0, segments.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (segments[middle].end > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

interface Copy {
  to: number;
  from: number;
  length: number;
  repeats: boolean;
  segments: Segment[];
}

function copiesOf({ shape, from, to }: Part, segments: Segment[]): Copy[] {
  const { length, starts, steps } = runsOver(shape, [from, to]);
  const whole = steps[1] === 1 && (steps[0] === 0 || steps[0] === 1);
  const copies: Copy[] = [];
  for (let run = 0; run < starts[0].length; run++) {
    for (let i = 0; i < (whole ? 1 : length); i++) {
      const [source, target] = [starts[0][run] + i * steps[0], starts[1][run] + i * steps[1]];
      copies.push({ to: target, from: source, length: whole ? length : 1, repeats: whole && steps[0] === 0, segments });
    }
  }
  return copies;
}

/** Slices, joins, paddings and broadcasts, composed into lists of segments, so that none of them moves any data. */
export class Segments {
  private readonly known = new Map<Node, Segment[]>();

  /** `stripOf` gives the constant node that padding with a value reads. */
  constructor(
    private readonly leaves: ReadonlySet<Node>,
    private readonly stripOf: (value: number) => Node,
  ) {}

  of(alias: Node): Segment[] {
    const node = underlying(alias, this.leaves);
    const segments = this.known.get(node) ?? this.compose(node);
    this.known.set(node, segments);
    return segments;
  }

  private compose(node: Node): Segment[] {
    const { plan, size } = node;
    if (plan?.form !== "move" || this.leaves.has(node)) return [{ end: size, source: node, offset: 0, step: 1 }];
    const copies = plan.parts.flatMap((part) => copiesOf(part, this.of(node.inputs[part.input])));
    if (plan.parts.length > 1) copies.sort((a, b) => a.to - b.to);
    const out: Segment[] = [];
    const padTo = (end: number): void => {
      for (let start = out.at(-1)?.end ?? 0; start < end; start += STRIP)
        out.push({ end: Math.min(end, start + STRIP), source: this.stripOf(plan.fill as number), offset: 0, step: 1 });
    };
    for (const { to, from, length, repeats, segments } of copies) {
      padTo(to);
      for (let position = from, i = indexAt(segments, from); position < from + length; i++) {
        const { end, source, offset, step } = segments[i];
        const taken = repeats ? length : Math.min(end, from + length) - position;
        append(out, taken, source, offset + step * (position - (segments[i - 1]?.end ?? 0)), repeats ? 0 : step);
        position += taken;
      }
    }
    padTo(size);
    return out;
  }
}
