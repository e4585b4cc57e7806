// Just enough of WebAssembly's binary format to assemble numerical loops at run time.

/** Bytes, nested as the expressions that they encode. */
export type Code = number | Code[];

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b };
export const BYTES: number = Float64Array.BYTES_PER_ELEMENT;

/** LEB128, signed. For a value that is not negative, this is also a valid unsigned one. */
function leb(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...leb(value >> 7)];
}

type Instruction = (...operands: Code[]) => Code;
type Access = (address: Code, offset?: number) => Code;

function instructions<Name extends string>(prefix: Code, opcodes: Record<Name, number>): Record<Name, Instruction> {
  const entries = Object.entries<number>(opcodes).map(([name, opcode]) => {
    const bytes = [prefix, opcode < 0x80 ? opcode : [opcode, 1]];
    return [name, (...operands: Code[]) => [operands, bytes]];
  });
  return Object.fromEntries(entries);
}

function load(...opcode: number[]): Access {
  return (address, offset = 0) => [address, opcode, 0, leb(offset)];
}

function store(...opcode: number[]): (address: Code, value: Code, offset?: number) => Code {
  return (address, value, offset = 0) => [address, value, opcode, 0, leb(offset)];
}

const SIMD = 0xfd;

export const i32 = {
  ...instructions([], { less: 0x49, add: 0x6a, sub: 0x6b, mul: 0x6c, and: 0x71 }),
  of: (value: number): Code => [0x41, leb(value)],
  load: load(0x28),
};

export const f64 = {
  ...instructions([], { add: 0xa0, sub: 0xa1, mul: 0xa2, fromInteger: 0xb7 }),
  of: (value: number): Code => [0x44, [...new Uint8Array(Float64Array.of(value).buffer)]],
  load: load(0x2b),
  store: store(0x39),
};

/** Two doubles at once. A comparison gives a mask, which is all ones in a lane where it holds. */
export const pair = {
  ...instructions(SIMD, { splat: 0x14, equal: 0x47, notEqual: 0x48, less: 0x49, greater: 0x4a, lessEqual: 0x4b }),
  ...instructions(SIMD, { greaterEqual: 0x4c, and: 0x4e, select: 0x52, ceil: 0x74, floor: 0x75, abs: 0xec, neg: 0xed }),
  ...instructions(SIMD, { sqrt: 0xef, add: 0xf0, sub: 0xf1, mul: 0xf2, div: 0xf3, min: 0xf4, max: 0xf5 }),
  /** As four integers. */
  ...instructions(SIMD, { addIntegers: 0xae }),
  from: (low: number, high: number): Code => [SIMD, 0x0c, [...new Uint8Array(Float64Array.of(low, high).buffer)]],
  of: (value: number): Code => pair.from(value, value),
  lane: (value: Code, lane: number): Code => [value, SIMD, 0x21, lane],
  withHigh: (value: Code, high: Code): Code => [value, high, SIMD, 0x22, 1],
  load: load(SIMD, 0x00),
  loadSplat: load(SIMD, 0x0a),
  /** The high lane is 0. */
  loadLow: load(SIMD, 0x5d),
  store: store(SIMD, 0x0b),
};

export function doWhile(body: Code, condition: Code): Code {
  return [0x03, 0x40, body, condition, 0x0d, 0, 0x0b];
}

export function when(condition: Code, body: Code): Code {
  return [condition, 0x04, 0x40, body, 0x0b];
}

export interface Variable {
  get: Code;
  set(value: Code): Code;
}

export function advance(variable: Variable, by: Code): Code {
  return variable.set(i32.add(variable.get, by));
}

/** A function that takes integers and returns nothing. */
export interface Routine {
  parameters: number;
  /** The type of each local variable after the parameters. */
  locals: number[];
  body: Code;
}

/** Makes a local variable of a type. */
export type Declare = (type: number) => Variable;

export function routine(parameters: number, write: (parameters: Variable[], declare: Declare) => Code): Routine {
  const variable = (index: number): Variable => ({
    get: [0x20, leb(index)],
    set: (value) => [value, 0x21, leb(index)],
  });
  const locals: number[] = [];
  const given = Array.from({ length: parameters }, (_, index) => variable(index));
  return { parameters, locals, body: write(given, (type) => variable(parameters + locals.push(type) - 1)) };
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (let i = 0; i < code.length; i++) flatten(code[i], bytes);
  return bytes;
}

const list = (items: Code[]): Code => [leb(items.length), items];
const sized = (code: Code): Code => list(flatten(code));
const name = (text: string | number): Code => list([...new TextEncoder().encode(`${text}`)]);

/** A module that exports its routines by their index, and imports `host.memory`. */
export function assemble(routines: Routine[]): Uint8Array<ArrayBuffer> {
  const sections: [id: number, items: Code[]][] = [
    [1, routines.map(({ parameters }) => [0x60, list(new Array(parameters).fill(TYPE.i32)), 0])],
    [2, [[name("host"), name("memory"), 0x02, 0x00, 1]]],
    [3, routines.map((_, i) => leb(i))],
    [7, routines.map((_, i) => [name(i), 0x00, leb(i)])],
    [10, routines.map(({ locals, body }) => sized([list(locals.map((type) => [1, type])), body, 0x0b]))],
  ];
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return Uint8Array.from(flatten([header, sections.map(([id, items]) => [id, sized(list(items))])]));
}
