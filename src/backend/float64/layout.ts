import * as tf from "@tensorflow/tfjs";
import { product } from "../../numerics/vectors.js";
import type { Kernel, Outline, Plan } from "./kernel.js";
import { type Copy, copier, permuter, view } from "./runs.js";

function copied(shape: number[], dtype: tf.DataType, copy: Copy): Plan {
  return { outputs: [{ shape, dtype }], run: ([x], [out]) => copy(x, out) };
}

/** The corner at which each part starts, when parts of these sizes lie side by side along an axis. */
function corners(rank: number, axis: number, sizes: number[]): number[][] {
  let end = 0;
  return sizes.map((size) => {
    end += size;
    return new Array<number>(rank).fill(0).with(axis, end - size);
  });
}

function join(parts: Outline[], axis: number): Plan {
  const sizes = parts.map((part) => part.shape.at(axis) ?? 0);
  const shape = parts[0].shape.with(
    axis,
    sizes.reduce((sum, size) => sum + size),
  );
  const copies = corners(shape.length, axis, sizes).map((corner, i) =>
    copier(parts[i].shape, view(parts[i].shape), view(shape, corner)),
  );
  return {
    outputs: [{ shape, dtype: parts[0].dtype }],
    run(inputs, [out]) {
      for (let i = 0; i < copies.length; i++) copies[i](inputs[i], out);
    },
  };
}

function cut({ shape, dtype }: Outline, axis: number, sizes: number[]): Plan {
  const outputs = sizes.map((size) => ({ shape: shape.with(axis, size), dtype }));
  const copies = corners(shape.length, axis, sizes).map((corner, i) => copier(outputs[i].shape, view(shape, corner)));
  return {
    outputs,
    run([x], parts) {
      for (let i = 0; i < copies.length; i++) copies[i](x, parts[i]);
    },
  };
}

function withUnitAxis({ shape, dtype }: Outline, axis: number): Outline {
  return { shape: shape.toSpliced(axis < 0 ? axis + shape.length + 1 : axis, 0, 1), dtype };
}

function filled(shape: number[], dtype: tf.DataType, entry: (index: number) => number): Plan {
  return { outputs: [{ shape, dtype }], run: (_, [out]) => out.set(out.map((_, index) => entry(index))) };
}

/** Kernels that make or move values without arithmetic. */
export const LAYOUT_KERNELS: Record<string, Kernel> = {
  Identity: ([x]) => ({ outputs: [x] }),

  Reshape: ([{ shape: from, dtype }], { shape }: tf.ReshapeAttrs) => ({
    outputs: [{ shape: tf.util.inferFromImplicitShape(shape, product(from)), dtype }],
  }),

  ExpandDims: ([x], { dim }: tf.ExpandDimsAttrs) => ({ outputs: [withUnitAxis(x, dim)] }),

  Fill: (_, { shape, value, dtype }: tf.FillAttrs) => filled(shape, dtype ?? "float32", () => Number(value)),

  Range: (_, { start, stop, step, dtype }: tf.RangeAttrs) =>
    filled([Math.max(0, Math.ceil((stop - start) / step))], dtype, (i) => start + i * step),

  LinSpace: (_, { start, stop, num }: tf.LinSpaceAttrs) =>
    filled([num], "float32", (i) => start + ((stop - start) * i) / Math.max(1, num - 1)),

  Slice: ([x], { begin, size }: tf.SliceAttrs) => {
    const [corner, shape] = tf.slice_util.parseSliceParams(x as tf.TensorInfo, begin, size);
    tf.slice_util.assertParamsValid(x as tf.TensorInfo, corner, shape);
    return copied(shape, x.dtype, copier(shape, view(x.shape, corner)));
  },

  PadV2: ([x], { paddings, constantValue }: tf.PadV2Attrs) => {
    const shape = paddings.map(([before, after], axis) => before + x.shape[axis] + after);
    const corner = paddings.map(([before]) => before);
    const copy = copier(x.shape, view(x.shape), view(shape, corner));
    return copied(shape, x.dtype, (values, out) => copy(values, out.fill(constantValue)));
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
    const { outputs, run } = cut(x, along, new Array<number>(x.shape[along]).fill(1));
    return { outputs: outputs.map(({ shape, dtype }) => ({ shape: shape.toSpliced(along, 1), dtype })), run };
  },
};
