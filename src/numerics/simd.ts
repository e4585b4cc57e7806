import { SIMD_BINARY } from "./simd-binary.js";

interface Kernel {
  heap: Float64Array;
  multiplyRows(a: number, rows: number, b: number, columns: number, rowBytes: number, out: number): void;
}

type MultiplyRows = (a: Float64Array, b: Float64Array, depth: number, out: Float64Array) => Float64Array;

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const PAGE_ENTRIES = 65536 / BYTES;
const FIRST_ENTRIES = 2 ** 20;

function instantiate(module: WebAssembly.Module, entries: number): Kernel {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(entries / PAGE_ENTRIES) });
  const { multiplyRows } = new WebAssembly.Instance(module, { host: { memory } }).exports;
  return { heap: new Float64Array(memory.buffer), multiplyRows: multiplyRows as Kernel["multiplyRows"] };
}

function multiplierFrom(module: WebAssembly.Module): MultiplyRows {
  let kernel = instantiate(module, FIRST_ENTRIES);
  return (a, b, depth, out) => {
    const outStart = a.length + b.length;
    const end = outStart + out.length;
    // Growing the memory would detach its buffer, at which V8 recompiles every typed-array loop, with more checks.
    if (end > kernel.heap.length) kernel = instantiate(module, 1.5 * end);
    const { heap, multiplyRows } = kernel;
    heap.set(a);
    heap.set(b, a.length);
    multiplyRows(0, a.length / depth, a.length * BYTES, b.length / depth, depth * BYTES, outStart * BYTES);
    out.set(heap.subarray(outStart, end));
    return out;
  };
}

/** The matrix product in WebAssembly SIMD, or undefined where the engine or a page's policy rules that out. */
export function simdMultiplyRows(): MultiplyRows | undefined {
  try {
    return multiplierFrom(new WebAssembly.Module(Uint8Array.from(atob(SIMD_BINARY), (letter) => letter.charCodeAt(0))));
  } catch {
    return undefined;
  }
}
