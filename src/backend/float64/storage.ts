import * as tf from "@tensorflow/tfjs";

interface Entry {
  values: Float64Array;
  references: number;
}

/** Keeps every tensor as a Float64Array. TensorFlow.js has no float64 dtype, so it still calls them "float32". */
export class Float64Backend extends tf.KernelBackend {
  private readonly entries = new tf.DataStorage<Entry>(this, tf.engine());
  /** Arrays of disposed tensors, by length: reusing them is far faster than allocating. Held weakly, so they can go. */
  private spares = new WeakRef(new Map<number, Float64Array[]>());

  /** While set, it runs the kernels, and the arrays that they use are not recycled. */
  recorder?: (kernel: Kernel, inputs: never, attributes: never) => ReturnType<Kernel>;

  /** The stored array itself, for kernels, which never change their inputs. */
  values({ dataId }: tf.TensorInfo): Float64Array {
    return this.entries.get(dataId).values;
  }

  /** A kernel's output, and its array, every entry of which the kernel must write. */
  output(shape: number[], dtype: tf.DataType = "float32"): [tf.TensorInfo, Float64Array] {
    const values = this.allocate(tf.util.sizeFromShape(shape));
    const dataId = {};
    this.entries.set(dataId, { values, references: 1 });
    return [{ dataId, shape, dtype }, values];
  }

  override write(values: tf.backend_util.BackendValues, shape: number[], dtype: tf.DataType): object {
    const dataId = {};
    this.move(dataId, values, shape, dtype, 1);
    return dataId;
  }

  override move(
    dataId: object,
    values: tf.backend_util.BackendValues,
    _shape: number[],
    dtype: tf.DataType,
    references: number,
  ): void {
    if (dtype === "string" || dtype === "complex64") throw new Error(`The float64 backend has no ${dtype} tensors.`);
    const copy = this.allocate(values.length);
    copy.set(values as Float32Array);
    this.entries.set(dataId, { values: copy, references });
  }

  override readSync(dataId: object): tf.backend_util.BackendValues {
    return this.entries.get(dataId).values.slice() as unknown as Float32Array;
  }

  override async read(dataId: object): Promise<tf.backend_util.BackendValues> {
    return this.readSync(dataId);
  }

  override refCount(dataId: object): number {
    return this.entries.has(dataId) ? this.entries.get(dataId).references : 0;
  }

  override incRef(dataId: object): void {
    this.entries.get(dataId).references++;
  }

  override disposeData(dataId: object, force: boolean = false): boolean {
    if (!this.entries.has(dataId)) return true;
    const entry = this.entries.get(dataId);
    if (--entry.references > 0 && !force) return false;
    if (!this.recorder) this.sparesOf(entry.values.length).push(entry.values);
    this.entries.delete(dataId);
    return true;
  }

  override numDataIds(): number {
    return this.entries.numDataIds();
  }

  /** Unreliable because the engine counts four bytes a number. */
  override memory(): { unreliable: boolean } {
    return { unreliable: true };
  }

  override timerAvailable(): boolean {
    return false;
  }

  /** The interface knows only 16 and 32. */
  override floatPrecision(): 32 {
    return 32;
  }

  override dispose(): void {}

  private allocate(length: number): Float64Array {
    return this.sparesOf(length).pop() ?? new Float64Array(length);
  }

  private sparesOf(length: number): Float64Array[] {
    let spares = this.spares.deref();
    if (!spares) {
      spares = new Map();
      this.spares = new WeakRef(spares);
    }
    const found = spares.get(length) ?? [];
    spares.set(length, found);
    return found;
  }
}

/** All that a kernel needs of the backend. */
export type Arrays = Pick<Float64Backend, "values" | "output" | "incRef">;

/** A kernel, with TensorFlow.js's loosely typed inputs and attributes narrowed. */
export type Kernel<Inputs = never, Attributes = never> = (
  backend: Arrays,
  inputs: Inputs,
  attributes: Attributes,
) => tf.TensorInfo | tf.TensorInfo[];

export interface Unary {
  x: tf.TensorInfo;
}

export interface Binary {
  a: tf.TensorInfo;
  b: tf.TensorInfo;
}
