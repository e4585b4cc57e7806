import { ReadError } from "../read-error.js";

type NumberType = "int8" | "uint8" | "int16" | "uint16" | "int32" | "uint32" | "uint64" | "float32" | "float64";

const DECODERS: Record<NumberType, [size: number, (view: DataView, at: number, littleEndian: boolean) => number]> = {
  int8: [1, (view, at) => view.getInt8(at)],
  uint8: [1, (view, at) => view.getUint8(at)],
  int16: [2, (view, at, order) => view.getInt16(at, order)],
  uint16: [2, (view, at, order) => view.getUint16(at, order)],
  int32: [4, (view, at, order) => view.getInt32(at, order)],
  uint32: [4, (view, at, order) => view.getUint32(at, order)],
  uint64: [8, (view, at, order) => Number(view.getBigUint64(at, order))],
  float32: [4, (view, at, order) => view.getFloat32(at, order)],
  float64: [8, (view, at, order) => view.getFloat64(at, order)],
};

/** Reads a binary file in sequence. No length that the file states can take it past the end, or backwards. */
export class ByteReader {
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    /** What messages call the format. */
    readonly format: string,
    public littleEndian = true,
    public position = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** A reader of other bytes, or of the same from here on, that leaves this one where it is. */
  fork(bytes?: Uint8Array): ByteReader {
    return new ByteReader(bytes ?? this.bytes, this.format, this.littleEndian, bytes ? 0 : this.position);
  }

  damage(fault: string): ReadError {
    return new ReadError(`this ${this.format} file is cut short or damaged: ${fault}. Get the file again.`);
  }

  /** Moves on, and gives the position that it left. */
  skip(size: number): number {
    if (!(size >= 0 && size <= this.remaining)) throw this.damage("it ends too early");
    this.position += size;
    return this.position - size;
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.skip(size), this.position);
  }

  number(type: NumberType): number {
    const [size, decode] = DECODERS[type];
    return decode(this.view, this.skip(size), this.littleEndian);
  }

  ascii(size: number): string {
    return String.fromCharCode(...this.take(size));
  }

  /** Reads a number of items, each of which takes at least a byte. */
  list<Item>(count: number, read: () => Item): Item[] {
    if (!(count >= 0 && count <= this.remaining)) throw this.damage("it ends too early");
    return Array.from({ length: count }, read);
  }
}
