import type { VNode } from "preact";
import { MAX_EVENTS } from "../../forecast/limits.js";
import { freeName } from "../analysis/analysis.js";
import { parseDates, parseNewName } from "../analysis/typed.js";
import { Button, TextField } from "../ui/controls.js";
import { refusalOf } from "./refusal.js";
import type { Working } from "./use-results.js";

export function EventForm(props: Working): VNode {
  const { events } = props.choices;
  const names = events.map(({ name }) => name);
  const set = (all: typeof events): void => props.change({ events: all });
  return (
    <>
      {events.map(({ name, dates }, index) => (
        <div class="row">
          <TextField
            label={`Name of event ${index + 1}`}
            value={name}
            onChange={(text) => set(events.with(index, { name: parseNewName(text, name, names), dates }))}
          />
          <TextField
            label={`Dates of event ${index + 1}`}
            name={`event-${index}`}
            placeholder="2024-04-01, 2025-10-01"
            fault={refusalOf(props, "event", name)}
            value={dates.join(", ")}
            onChange={(text) => set(events.with(index, { name, dates: parseDates(text) }))}
          />
          <Button label={`Remove event ${index + 1}`} onClick={() => set(events.toSpliced(index, 1))}>
            Remove
          </Button>
        </div>
      ))}
      <div class="item">
        <small>Past dates measure what an event did. A future date puts that into the forecast.</small>
        <Button
          disabled={events.length >= MAX_EVENTS}
          onClick={() => set([...events, { name: freeName("Event 1", names), dates: [] }])}
        >
          Add an event
        </Button>
      </div>
    </>
  );
}
