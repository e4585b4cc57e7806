import { product } from "../../numerics/vectors.js";

/** Entries of an array, picked by a start and a stride for each axis. */
export interface View {
  offset: number;
  strides: number[];
}

/** The entries of an array of this shape, from a corner on. */
export function view(shape: number[], corner: number[] = []): View {
  const strides = shape.map((_, axis) => product(shape.slice(axis + 1)));
  return { strides, offset: corner.reduce((offset, start, axis) => offset + start * strides[axis], 0) };
}

/** The entries of an array, repeated along its missing and unit axes to fill `rank` axes. */
export function broadcastView(shape: number[], rank: number): View {
  const padded = [...new Array<number>(rank - shape.length).fill(1), ...shape];
  return { offset: 0, strides: view(padded).strides.map((stride, axis) => (padded[axis] === 1 ? 0 : stride)) };
}

/** A walk over a shape, in row-major order, as runs of equal length that are evenly spaced in every view. */
export interface Runs {
  length: number;
  /** For each view, the start of each run and the step within a run. */
  starts: Int32Array[];
  steps: number[];
}

export function runsOver(shape: number[], views: View[]): Runs {
  const outer = [...shape.keys()].filter((axis) => shape[axis] !== 1);
  const steps = views.map(({ strides }) => strides[outer[outer.length - 1]] ?? 0);
  let length = 1;
  const continues = (axis: number): boolean => views.every(({ strides }, i) => strides[axis] === length * steps[i]);
  while (outer.length > 0 && continues(outer[outer.length - 1])) length *= shape[outer.pop() as number];
  const starts = views.map(({ offset, strides }) => {
    const places = new Int32Array(product(outer.map((axis) => shape[axis]))).fill(offset);
    let filled = 1;
    for (const axis of outer.toReversed()) {
      for (let i = filled; i < filled * shape[axis]; i++) places[i] = places[i - filled] + strides[axis];
      filled *= shape[axis];
    }
    return places;
  });
  return { length, starts, steps };
}

/** Runs at least this long are worth a native copy. */
const LONG_RUN = 48;

export type Copy = (source: Float64Array, target: Float64Array) => void;

export function copier(shape: number[], from: View, to: View = view(shape)): Copy {
  const { length, starts, steps } = runsOver(shape, [from, to]);
  const [[sources, targets], [fromStep, toStep]] = [starts, steps];
  if (length >= LONG_RUN && fromStep === 1 && toStep === 1) {
    return (source, target) => {
      for (let run = 0; run < sources.length; run++) {
        target.set(source.subarray(sources[run], sources[run] + length), targets[run]);
      }
    };
  }
  return (source, target) => {
    for (let run = 0; run < sources.length; run++) {
      for (let i = 0, p = sources[run], q = targets[run]; i < length; i++, p += fromStep, q += toStep) {
        target[q] = source[p];
      }
    }
  };
}

/** Copies an array with its axes reordered. */
export function permuter(shape: number[], order: number[]): Copy {
  const { strides } = view(shape);
  return copier(
    order.map((axis) => shape[axis]),
    { offset: 0, strides: order.map((axis) => strides[axis]) },
  );
}
