import * as tf from "@tensorflow/tfjs";
import { product } from "../../numerics/vectors.js";
import type { Arrays, Kernel, Unary } from "./storage.js";

/** Entries of an array, picked by a start and a stride for each axis. */
interface View {
  values: Float64Array;
  offset: number;
  strides: number[];
}

function stridesOf(shape: number[]): number[] {
  const strides = shape.map(() => 1);
  for (let axis = shape.length - 2; axis >= 0; axis--) strides[axis] = strides[axis + 1] * shape[axis + 1];
  return strides;
}

function view(values: Float64Array, shape: number[], corner: number[] = []): View {
  const strides = stridesOf(shape);
  return { values, strides, offset: corner.reduce((offset, start, axis) => offset + start * strides[axis], 0) };
}

/** Runs at least this long are worth a native copy. */
const LONG_RUN = 16;

function copy(shape: number[], from: View, to: View): void {
  // The trailing axes that are contiguous on both sides make one run.
  let outer = shape.length;
  let run = 1;
  while (outer > 0 && from.strides[outer - 1] === run && to.strides[outer - 1] === run) run *= shape[--outer];
  const visit = (axis: number, source: number, target: number): void => {
    if (axis < outer) {
      for (let i = 0; i < shape[axis]; i++) {
        visit(axis + 1, source + i * from.strides[axis], target + i * to.strides[axis]);
      }
    } else if (run >= LONG_RUN) to.values.set(from.values.subarray(source, source + run), target);
    else for (let i = 0; i < run; i++) to.values[target + i] = from.values[source + i];
  };
  visit(0, from.offset, to.offset);
}

function gather(backend: Arrays, shape: number[], dtype: tf.DataType, from: View): tf.TensorInfo {
  const [info, out] = backend.output(shape, dtype);
  copy(shape, from, view(out, shape));
  return info;
}

/** The values of a tensor, repeated along its missing and unit axes to fill a shape. */
export function broadcast(values: Float64Array, from: number[], shape: number[]): Float64Array {
  if (values.length === product(shape)) return values;
  const padded = [...new Array<number>(shape.length - from.length).fill(1), ...from];
  const out = new Float64Array(product(shape));
  const kept = padded.findLastIndex((size) => size > 1) + 1;
  const run = product(shape.slice(kept));
  const strides = stridesOf(padded).map((stride, axis) => (padded[axis] === 1 ? 0 : stride));
  const leading = shape.slice(0, kept);
  const heads = run === 1 ? out : new Float64Array(product(leading));
  copy(leading, { values, offset: 0, strides }, view(heads, leading));
  if (run > 1) for (let i = 0; i < heads.length; i++) out.fill(heads[i], i * run, (i + 1) * run);
  return out;
}

/** The values of a tensor with its axes reordered. */
export function permute(values: Float64Array, shape: number[], order: number[]): Float64Array {
  if (order.every((axis, i) => axis === i)) return values;
  const strides = stridesOf(shape);
  const permuted = order.map((axis) => shape[axis]);
  const out = new Float64Array(values.length);
  copy(permuted, { values, offset: 0, strides: order.map((axis) => strides[axis]) }, view(out, permuted));
  return out;
}

function share(backend: Arrays, x: tf.TensorInfo, shape: number[]): tf.TensorInfo {
  backend.incRef(x.dataId);
  return { dataId: x.dataId, shape, dtype: x.dtype };
}

function cornerAt(rank: number, axis: number, start: number): number[] {
  return new Array<number>(rank).fill(0).with(axis, start);
}

function join(backend: Arrays, parts: tf.TensorInfo[], axis: number): tf.TensorInfo {
  const total = parts.reduce((sum, part) => sum + (part.shape.at(axis) ?? 0), 0);
  const shape = parts[0].shape.with(axis, total);
  const [info, out] = backend.output(shape, parts[0].dtype);
  let start = 0;
  for (const part of parts) {
    copy(part.shape, view(backend.values(part), part.shape), view(out, shape, cornerAt(shape.length, axis, start)));
    start += part.shape.at(axis) ?? 0;
  }
  return info;
}

function cut(backend: Arrays, x: tf.TensorInfo, axis: number, sizes: number[]): tf.TensorInfo[] {
  let end = 0;
  return sizes.map((size) => {
    end += size;
    const from = view(backend.values(x), x.shape, cornerAt(x.shape.length, axis, end - size));
    return gather(backend, x.shape.with(axis, size), x.dtype, from);
  });
}

/** Kernels that move values without changing them. */
export const LAYOUT_KERNELS: Record<string, Kernel> = {
  Identity: (backend, { x }: Unary) => share(backend, x, x.shape),

  Cast: (backend, { x }: Unary, { dtype }: tf.CastAttrs) => {
    if (dtype !== x.dtype && dtype !== "float32") throw new Error(`The float64 backend cannot cast to ${dtype}.`);
    return { ...share(backend, x, x.shape), dtype };
  },

  Reshape: (backend, { x }: Unary, { shape }: tf.ReshapeAttrs) =>
    share(backend, x, tf.util.inferFromImplicitShape(shape, product(x.shape))),

  Slice: (backend, { x }: Unary, { begin, size }: tf.SliceAttrs) => {
    const [corner, shape] = tf.slice_util.parseSliceParams(x, begin, size);
    tf.slice_util.assertParamsValid(x, corner, shape);
    return gather(backend, shape, x.dtype, view(backend.values(x), x.shape, corner));
  },

  PadV2: (backend, { x }: Unary, { paddings, constantValue }: tf.PadV2Attrs) => {
    const shape = paddings.map(([before, after], axis) => before + x.shape[axis] + after);
    const [info, out] = backend.output(shape, x.dtype);
    const corner = paddings.map(([before]) => before);
    copy(x.shape, view(backend.values(x), x.shape), view(out.fill(constantValue), shape, corner));
    return info;
  },

  Concat: (backend, parts: tf.TensorInfo[], { axis }: tf.ConcatAttrs) => join(backend, parts, axis),

  SplitV: (backend, { x }: Unary, { numOrSizeSplits, axis }: tf.SplitVAttrs) => {
    const [along] = tf.util.parseAxisParam(axis, x.shape);
    return cut(backend, x, along, tf.backend_util.prepareSplitSize(x, numOrSizeSplits, along));
  },

  Pack: (backend, parts: tf.TensorInfo[], { axis }: tf.PackAttrs) => {
    const along = axis < 0 ? axis + parts[0].shape.length + 1 : axis;
    const raised = parts.map(({ dataId, dtype, shape }) => ({ dataId, dtype, shape: shape.toSpliced(along, 0, 1) }));
    return join(backend, raised, along);
  },

  Unpack: (backend, { value }: { value: tf.TensorInfo }, { axis }: tf.UnpackAttrs) => {
    const [along] = tf.util.parseAxisParam(axis, value.shape);
    const parts = cut(backend, value, along, new Array<number>(value.shape[along]).fill(1));
    return parts.map((part) => ({ ...part, shape: part.shape.toSpliced(along, 1) }));
  },

  Transpose: (backend, { x }: Unary, { perm }: tf.TransposeAttrs) => {
    const shape = perm.map((axis) => x.shape[axis]);
    return gather(backend, shape, x.dtype, view(permute(backend.values(x), x.shape, perm), shape));
  },
};
