import type { Ending } from "../worker/messages.js";
import type { InputOf, OutputOf } from "../worker/protocol.js";
import { workerFor } from "./spawn.js";

type Deliver = (drawing: Ending<OutputOf<"draw">>) => void;

const worker = workerFor("draw");
/** A chart that asks again keeps its place in the queue, so all get their turn during a live solve. */
const queue = new Map<Deliver, InputOf<"draw">>();
let busy = false;

/** Draws a chart as SVG, away from the page's thread. A later request with the same `deliver` replaces this one. */
export async function paint(request: InputOf<"draw">, deliver: Deliver): Promise<void> {
  queue.set(deliver, request);
  if (busy) return;
  busy = true;
  for (const [receiver, chart] of queue) {
    queue.delete(receiver);
    receiver(await worker.run(chart));
  }
  busy = false;
}
