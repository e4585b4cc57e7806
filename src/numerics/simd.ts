import { SIMD_BINARY } from "./simd-binary.js";

interface Kernel {
  memory: WebAssembly.Memory;
  multiplyRows(a: number, rows: number, b: number, columns: number, rowBytes: number, out: number): void;
}

type MultiplyRows = (a: Float64Array, b: Float64Array, depth: number, out: Float64Array) => Float64Array;

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const PAGE_BYTES = 65536;

function instantiate(): Kernel | undefined {
  try {
    const binary = Uint8Array.from(atob(SIMD_BINARY), (character) => character.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernel;
  } catch {
    return undefined;
  }
}

/** The matrix product in WebAssembly SIMD, or undefined where the engine or a page's policy rules that out. */
export function simdMultiplyRows(): MultiplyRows | undefined {
  const kernel = instantiate();
  if (!kernel) return undefined;
  let heap = new Float64Array(kernel.memory.buffer);
  return (a, b, depth, out) => {
    const outStart = a.length + b.length;
    if (outStart + out.length > heap.length) {
      kernel.memory.grow(Math.ceil(((outStart + out.length - heap.length) * BYTES) / PAGE_BYTES));
      heap = new Float64Array(kernel.memory.buffer);
    }
    heap.set(a);
    heap.set(b, a.length);
    kernel.multiplyRows(0, a.length / depth, a.length * BYTES, b.length / depth, depth * BYTES, outStart * BYTES);
    out.set(heap.subarray(outStart, outStart + out.length));
    return out;
  };
}
