import type { Cell } from "./formats/grid.js";
import { folded } from "./wording.js";

const BLANK = "(blank)";

/** A name for each row, such as its pollster. Spellings that differ only in case or spaces are one name. */
export class Labels {
  /** As first spelled. */
  readonly names: string[] = [];
  /** For each row, the index of its name. */
  readonly indices: number[] = [];
  private readonly known = new Map<string, number>();

  push(cell: Cell): void {
    const name = String(cell) || BLANK;
    this.indices.push(this.known.get(name) ?? this.learn(name));
  }

  nameAt(row: number): string {
    return this.names[this.indices[row]];
  }

  private learn(slice: string): number {
    // A copy: a slice of the text would keep the whole piece of the file in memory.
    const name = [...slice].join("");
    const index = this.known.get(folded(name)) ?? this.names.push(name) - 1;
    this.known.set(name, index).set(folded(name), index);
    return index;
  }
}
