import { detached, folded } from "../wording.js";

const BLANK = "(blank)";

/** A name for each row, such as its pollster. Spellings that differ only in case or spaces are one name. */
export class Labels {
  /** As first spelled. */
  readonly names: string[] = [];
  /** For each row, the index of its name. */
  readonly indices: number[] = [];
  private readonly known = new Map<string, number>();

  push(text: string): void {
    const name = text || BLANK;
    this.indices.push(this.known.get(name) ?? this.learn(name));
  }

  nameAt(row: number): string {
    return this.names[this.indices[row]];
  }

  /** For each name, the rows that bear it. */
  rowsByName(): number[][] {
    const rows = this.names.map((): number[] => []);
    for (const [row, index] of this.indices.entries()) rows[index].push(row);
    return rows;
  }

  /** The labels of some rows. */
  of(rows: number[]): Labels {
    const labels = new Labels();
    for (const row of rows) labels.push(this.nameAt(row));
    return labels;
  }

  private learn(slice: string): number {
    const name = detached(slice);
    const index = this.known.get(folded(name)) ?? this.names.push(name) - 1;
    this.known.set(name, index).set(folded(name), index);
    return index;
  }
}
