import type { View } from "vega";
import { formatNumber } from "./text.js";

/** A place on a chart, as fractions of its width and height, and the values that it shows. */
export interface Probe {
  x: number;
  y: number;
  text: string;
}

/** Parts of Vega's scene graph that its type declarations leave out. */
interface Mark {
  marktype: string;
  role: string;
  items: Item[];
}

interface Item {
  x?: number;
  y?: number;
  width?: number;
  height?: number;
  datum: Record<string, unknown>;
  items?: Mark[];
}

interface Placed {
  marktype: string;
  x: number;
  y: number;
  datum: Item["datum"];
}

function* placedItems({ marktype, role, items }: Mark, left: number, top: number): Generator<Placed> {
  for (const { x = 0, y = 0, width = 0, height = 0, datum, items: marks } of items) {
    if (marks) for (const mark of marks) yield* placedItems(mark, left + x, top + y);
    else if (role === "mark") yield { marktype, datum, x: left + x + width / 2, y: top + y + height / 2 };
  }
}

function spellFields(datum: Item["datum"]): string {
  return Object.entries(datum)
    .flatMap(([field, value]) => {
      if (typeof value === "number") return `${field} ${formatNumber(value)}`;
      return typeof value === "string" ? value : [];
    })
    .join(", ");
}

/** The points and cells whose data have a `tip`. A chart with none gives the fields of each point of its lines. */
export function probesOf(view: View, svg: string): Probe[] {
  const [width, height] = (svg.match(/viewBox="0 0 (\S+) (\S+)"/) ?? []).slice(1).map(Number);
  const [left, top] = view.origin();
  const padding = view.padding() as { left: number; top: number };
  const { root } = view.scenegraph() as unknown as { root: Mark };
  const items = [...placedItems(root, padding.left + left, padding.top + top)];
  const tipped = items.filter(({ marktype, datum }) => datum.tip && (marktype === "symbol" || marktype === "rect"));
  const chosen = tipped.length > 0 ? tipped : items.filter(({ marktype }) => marktype === "line");
  const probes = new Map<string, Probe>();
  for (const { x, y, datum } of chosen) {
    const text = String(datum.tip ?? spellFields(datum));
    if (!probes.has(text)) probes.set(text, { x: x / width, y: y / height, text });
  }
  return [...probes.values()];
}
