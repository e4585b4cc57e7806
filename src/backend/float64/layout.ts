import * as tf from "@tensorflow/tfjs";
import { product } from "../../numerics/vectors.js";
import type { Kernel, Outline, Part, Plan } from "./kernel.js";
import { type Copy, copier, permuter, view } from "./runs.js";

/** For moves that read against the grain, which the compiler could not stream. */
function copied(shape: number[], dtype: tf.DataType, copy: Copy): Plan {
  return { form: "call", shape, dtype, run: ([x], out) => copy(x, out) };
}

/** The whole output, as a box of the first input. */
function boxOf({ shape: given, dtype }: Outline, shape: number[], from: number[] = shape.map(() => 0)): Plan {
  const frame = shape.map((_, axis) => given[axis + given.length - shape.length] ?? 1);
  return {
    form: "move",
    shape,
    dtype,
    frame: shape,
    parts: [{ input: 0, frame, shape, from, to: shape.map(() => 0) }],
  };
}

function placed({ shape }: Outline, input: number, to: number[]): Part {
  return { input, frame: shape, shape, from: shape.map(() => 0), to };
}

/** The corner at which each part starts, when parts of these sizes lie side by side along an axis. */
function corners(rank: number, axis: number, sizes: number[]): number[][] {
  let end = 0;
  return sizes.map((size) => {
    end += size;
    return new Array<number>(rank).fill(0).with(axis, end - size);
  });
}

function join(inputs: Outline[], axis: number): Plan {
  const sizes = inputs.map((input) => input.shape.at(axis) ?? 0);
  const shape = inputs[0].shape.with(
    axis,
    sizes.reduce((sum, size) => sum + size),
  );
  const parts = corners(shape.length, axis, sizes).map((corner, i) => placed(inputs[i], i, corner));
  return { form: "move", shape, dtype: inputs[0].dtype, frame: shape, parts };
}

function cut(x: Outline, axis: number, sizes: number[]): Plan[] {
  return corners(x.shape.length, axis, sizes).map((corner, i) => boxOf(x, x.shape.with(axis, sizes[i]), corner));
}

function withUnitAxis({ shape, dtype }: Outline, axis: number): Outline {
  return { shape: shape.toSpliced(axis < 0 ? axis + shape.length + 1 : axis, 0, 1), dtype };
}

function filled({ shape, dtype }: Outline, fill: number): Plan {
  return { form: "move", shape, dtype, frame: shape, parts: [], fill };
}

function counted(length: number, dtype: tf.DataType, entry: (index: number) => number): Plan {
  return { form: "call", shape: [length], dtype, run: (_, out) => out.set(out.map((_, index) => entry(index))) };
}

/** Kernels that make or move values without arithmetic. */
export const LAYOUT_KERNELS: Record<string, Kernel> = {
  Identity: ([{ shape, dtype }]) => ({ form: "same", shape, dtype }),
  Reshape: ([{ shape: from, dtype }], { shape }: tf.ReshapeAttrs) => ({
    form: "same",
    shape: tf.util.inferFromImplicitShape(shape, product(from)),
    dtype,
  }),
  ExpandDims: ([x], { dim }: tf.ExpandDimsAttrs) => ({ form: "same", ...withUnitAxis(x, dim) }),
  Fill: (_, { shape, value, dtype }: tf.FillAttrs) => filled({ shape, dtype: dtype ?? "float32" }, Number(value)),
  ZerosLike: ([x]) => filled(x, 0),
  OnesLike: ([x]) => filled(x, 1),
  Range: (_, { start, stop, step, dtype }: tf.RangeAttrs) =>
    counted(Math.max(0, Math.ceil((stop - start) / step)), dtype, (i) => start + i * step),
  LinSpace: (_, { start, stop, num }: tf.LinSpaceAttrs) =>
    counted(num, "float32", (i) => start + ((stop - start) * i) / Math.max(1, num - 1)),
  BroadcastTo: ([x], { shape }: tf.BroadCastToAttrs) => boxOf(x, shape),
  Slice: ([x], { begin, size }: tf.SliceAttrs) => {
    const [corner, shape] = tf.slice_util.parseSliceParams(x as tf.TensorInfo, begin, size);
    tf.slice_util.assertParamsValid(x as tf.TensorInfo, corner, shape);
    return boxOf(x, shape, corner);
  },
  PadV2: ([x], { paddings, constantValue }: tf.PadV2Attrs) => {
    const shape = paddings.map(([before, after], axis) => before + x.shape[axis] + after);
    const corner = paddings.map(([before]) => before);
    return { form: "move", shape, dtype: x.dtype, frame: shape, parts: [placed(x, 0, corner)], fill: constantValue };
  },
  Reverse: ([{ shape, dtype }], { dims }: tf.ReverseAttrs) => {
    const axes = tf.util.parseAxisParam(dims, shape);
    const lastEntries = shape.map((size, axis) => (axes.includes(axis) ? size - 1 : 0));
    const { offset, strides } = view(shape, lastEntries);
    const backwards = strides.map((stride, axis) => (axes.includes(axis) ? -stride : stride));
    return copied(shape, dtype, copier(shape, { offset, strides: backwards }));
  },
  Tile: ([{ shape, dtype }], { reps }: tf.TileAttrs) => {
    const strides = view(shape).strides.flatMap((stride) => [0, stride]);
    const tiles = shape.flatMap((size, axis) => [reps[axis], size]);
    const tiled = shape.map((size, axis) => reps[axis] * size);
    return copied(tiled, dtype, copier(tiles, { offset: 0, strides }));
  },
  Transpose: ([{ shape, dtype }], { perm }: tf.TransposeAttrs) =>
    copied(
      perm.map((axis) => shape[axis]),
      dtype,
      permuter(shape, perm),
    ),
  Concat: (parts, { axis }: tf.ConcatAttrs) => join(parts, axis),
  Pack: (parts, { axis }: tf.PackAttrs) =>
    join(
      parts.map((part) => withUnitAxis(part, axis)),
      axis,
    ),
  SplitV: ([x], { numOrSizeSplits, axis }: tf.SplitVAttrs) => {
    const [along] = tf.util.parseAxisParam(axis, x.shape);
    return cut(x, along, tf.backend_util.prepareSplitSize(x as tf.TensorInfo, numOrSizeSplits, along));
  },
  Unpack: ([x], { axis }: tf.UnpackAttrs) => {
    const [along] = tf.util.parseAxisParam(axis, x.shape);
    const layers = cut(x, along, new Array<number>(x.shape[along]).fill(1));
    return layers.map((layer) => ({ ...layer, shape: layer.shape.toSpliced(along, 1) }));
  },
};
