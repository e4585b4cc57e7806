import { assemble, BYTES, i32, pair, type Routine, routine } from "./wasm.js";

/** Compiled routines, and the memory that they work in. */
export interface Machine {
  routines: ((...parameters: number[]) => void)[];
  heap: Float64Array;
  integers: Int32Array;
}

const PAGE_ENTRIES = 65536 / BYTES;
const FIRST_ENTRIES = 2 ** 20;
/** Pages that are never touched cost nothing, while a heap that was outgrown lingers, so each has room to spare. */
const AMPLE_ENTRIES = 2 ** 27;

/** Scratch memory for routines that never run at once. Nothing in it outlasts a call. */
export class Arena {
  private memory?: WebAssembly.Memory;
  private numbers: Float64Array = new Float64Array();
  private machines = new WeakMap<WebAssembly.Module, Machine>();

  /** At least so many entries. */
  heap(entries: number): Float64Array {
    // Growing the memory would detach its buffer, at which V8 recompiles every typed-array loop, with more checks.
    if (entries > this.numbers.length) {
      const initial = Math.ceil(Math.max(FIRST_ENTRIES, entries, Math.min(4 * entries, AMPLE_ENTRIES)) / PAGE_ENTRIES);
      this.memory = new WebAssembly.Memory({ initial });
      this.numbers = new Float64Array(this.memory.buffer);
      this.machines = new WeakMap();
    }
    return this.numbers;
  }

  /** Compiles routines. The result gives them with a heap of at least so many entries. */
  link(routines: Routine[]): (entries: number) => Machine {
    const module = new WebAssembly.Module(assemble(routines));
    return (entries) => {
      this.heap(entries);
      return this.machines.get(module) ?? this.instantiate(module, this.memory as WebAssembly.Memory);
    };
  }

  private instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Machine {
    const routines = Object.values(new WebAssembly.Instance(module, { host: { memory } }).exports);
    const machine = { routines, heap: this.numbers, integers: new Int32Array(memory.buffer) };
    this.machines.set(module, machine as Machine);
    return machine as Machine;
  }
}

/** That of the linear algebra. */
export const SCRATCH: Arena = new Arena();

let available: boolean | undefined;

/** False where the engine or a page's policy rules out WebAssembly with SIMD. Plain loops then give the same answers. */
export function hasSimd(): boolean {
  try {
    available ??= Boolean(new WebAssembly.Module(assemble([routine(0, () => pair.store(i32.of(0), pair.of(0)))])));
  } catch {
    available = false;
  }
  return available;
}
