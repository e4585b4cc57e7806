import * as tf from "@tensorflow/tfjs";
import { apply, constantNode, type Node, reshaped } from "../graph/node.js";
import { KERNELS } from "./kernels.js";
import { runOf } from "./run-plan.js";

/** A tensor's values. During a trace, one that depends on the arguments has only its node. */
export interface Entry {
  values?: Float64Array;
  node?: Node;
  references: number;
  dataId: object;
}

export function createEntry(content: Pick<Entry, "values" | "node">): Entry {
  return { values: content.values, node: content.node, references: 0, dataId: {} };
}

function valuesOf({ values }: Entry): Float64Array {
  if (values) return values;
  throw new Error("the values of u and m cannot be read while J is built from them; use tensor ops alone");
}

/** Keeps every tensor as a Float64Array. TensorFlow.js has no float64 dtype, so it still calls them "float32". */
export class Float64Backend extends tf.KernelBackend {
  private readonly entries = new Map<object, Entry>();
  /** Arrays of disposed tensors, by length: reusing them is far faster than allocating. Held weakly, so they can go. */
  private spares = new WeakRef(new Map<number, Float64Array[]>());

  /** A tensor of another backend is copied, not moved: its owner may still use it there. */
  entryOf({ dataId }: tf.TensorInfo): Entry {
    const own = this.entries.get(dataId);
    if (own) return own;
    const values = new Float64Array(tf.engine().readSync(dataId) as Float32Array);
    return createEntry({ values });
  }

  /** A new reference to an entry. */
  refer(entry: Entry): object {
    entry.references++;
    this.entries.set(entry.dataId, entry);
    return entry.dataId;
  }

  nodeOf(tensor: tf.TensorInfo): Node {
    const entry = this.entryOf(tensor);
    entry.node ??= constantNode(valuesOf(entry), tensor.shape);
    return reshaped(entry.node, tensor.shape, tensor.dtype);
  }

  execute(kernel: string, tensors: tf.TensorInfo[], attributes: never): tf.TensorInfo[] {
    const inputs = tensors.map((tensor) => this.entryOf(tensor));
    if (!inputs.every(({ values }) => values)) {
      const nodes = apply(
        kernel,
        tensors.map((tensor) => this.nodeOf(tensor)),
        attributes,
      );
      return nodes.map((node) => ({ shape: node.shape, dtype: node.dtype, dataId: this.refer(createEntry({ node })) }));
    }
    return [KERNELS[kernel](tensors, attributes)].flat().map((plan) => {
      const { shape, dtype } = plan;
      if (plan.form === "same") return { shape, dtype, dataId: this.refer(inputs[0]) };
      const values = this.allocate(tf.util.sizeFromShape(shape));
      runOf(plan, tensors)(inputs.map(valuesOf), values);
      return { shape, dtype, dataId: this.refer(createEntry({ values })) };
    });
  }

  override write(values: tf.backend_util.BackendValues, _shape: number[], dtype: tf.DataType): object {
    if (dtype === "string" || dtype === "complex64") throw new Error(`The float64 backend has no ${dtype} tensors.`);
    const copy = this.allocate(values.length);
    copy.set(values as Float32Array);
    return this.refer(createEntry({ values: copy }));
  }

  override readSync(dataId: object): tf.backend_util.BackendValues {
    return valuesOf(this.entries.get(dataId) as Entry).slice() as unknown as Float32Array;
  }

  override async read(dataId: object): Promise<tf.backend_util.BackendValues> {
    return this.readSync(dataId);
  }

  override refCount(dataId: object): number {
    return this.entries.get(dataId)?.references ?? 0;
  }

  override incRef(dataId: object): void {
    this.refer(this.entries.get(dataId) as Entry);
  }

  override disposeData(dataId: object, force: boolean = false): boolean {
    const entry = this.entries.get(dataId);
    if (!entry) return true;
    if (--entry.references > 0 && !force) return false;
    // A graph may hold on to the values.
    if (entry.values && !entry.node?.values) this.sparesOf(entry.values.length).push(entry.values);
    return this.entries.delete(dataId);
  }

  override numDataIds(): number {
    return this.entries.size;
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
