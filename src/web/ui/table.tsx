import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { DisplayTable } from "../../report/forecast/tables.js";

/** A table too wide for its place scrolls, keeps its first column in sight, and says so. */
export function Table({ caption, header, rows }: DisplayTable): VNode {
  const ref = useRef<HTMLElement>(null);
  const [overflows, setOverflows] = useState(false);
  useLayoutEffect(() => {
    const frame = ref.current as HTMLElement;
    const observer = new ResizeObserver(() => setOverflows(frame.scrollWidth > frame.clientWidth + 1));
    for (const element of [frame, ...frame.children]) observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return (
    <div>
      <section ref={ref} class="table" tabIndex={overflows ? 0 : undefined} aria-label={caption}>
        <table style={{ "--columns": header.length }}>
          <caption>{caption}</caption>
          <thead>
            <tr>
              {header.map((name) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([first, ...cells]) => (
              <tr>
                <th scope="row">{first}</th>
                {cells.map((cell) => (
                  <td>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {overflows && <small class="more">Scroll sideways for all {header.length} columns →</small>}
    </div>
  );
}
