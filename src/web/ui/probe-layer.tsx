import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Probe } from "../../report/probes.js";

/** Probes closer than this fraction of the chart are in one row or column. */
const ALIGNED = 1e-6;

function least(probes: Probe[], cost: (probe: Probe) => number): Probe | undefined {
  return probes.reduce<Probe | undefined>(
    (best, probe) => (best && cost(best) <= cost(probe) ? best : probe),
    undefined,
  );
}

/** The nearest probe of the next column to one side. */
function across(probes: Probe[], from: Probe, sign: number): Probe | undefined {
  const beyond = probes.filter(({ x }) => sign * (x - from.x) > ALIGNED);
  return least(beyond, ({ x, y }) => Math.abs(x - from.x) / ALIGNED + Math.abs(y - from.y));
}

/** The next probe up or down: in the same column, if it has one. */
function along(probes: Probe[], from: Probe, sign: number): Probe | undefined {
  const beyond = probes.filter(({ y }) => sign * (y - from.y) > ALIGNED);
  return least(
    beyond,
    ({ x, y }) => Math.abs(y - from.y) + Math.abs(x - from.x) + Number(Math.abs(x - from.x) > ALIGNED),
  );
}

const MOVES: Record<string, (probes: Probe[], from: Probe) => Probe | undefined> = {
  ArrowLeft: (probes, from) => across(probes, from, -1),
  ArrowRight: (probes, from) => across(probes, from, 1),
  ArrowUp: (probes, from) => along(probes, from, -1),
  ArrowDown: (probes, from) => along(probes, from, 1),
  Home: (probes) => least(probes, ({ x }) => x),
  End: (probes) => least(probes, ({ x }) => -x),
};

interface ProbeLayerProps {
  title: string;
  probes: Probe[];
  /** The picture. */
  children: ComponentChildren;
}

/** Shows the values of the point nearest the pointer, or of the one that the arrow keys have reached. */
export function ProbeLayer({ title, probes, children }: ProbeLayerProps): VNode {
  const [active, setActive] = useState<Probe>();
  useEffect(() => setActive(undefined), [probes]);
  const point = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    const { left, top, width, height } = (currentTarget as Element).getBoundingClientRect();
    setActive(least(probes, ({ x, y }) => Math.hypot(left + x * width - clientX, top + y * height - clientY)));
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key === "Escape") setActive(undefined);
    if (!Object.hasOwn(MOVES, event.key)) return;
    event.preventDefault();
    const from = active ?? { x: 2, y: 0, text: "" };
    setActive(MOVES[event.key](probes, from) ?? active ?? MOVES.End(probes, from));
  };
  const place = active && { "--x": `${100 * active.x}%`, "--y": `${100 * active.y}%` };
  return (
    <div
      class="probes"
      role="application"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move through the values
      tabIndex={0}
      aria-label={`${title}. The arrow keys read its values.`}
      style={place}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && setActive(undefined)}
      onBlur={() => setActive(undefined)}
      onKeyDown={press}
    >
      {children}
      {active && <span class="ring" />}
      <span class="tip" aria-live="polite">
        {active?.text}
      </span>
    </div>
  );
}
