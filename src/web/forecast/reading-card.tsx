import type { VNode } from "preact";
import { Card } from "../ui/card.js";
import { Button } from "../ui/controls.js";
import { JobStatus } from "../ui/job-status.js";
import { Notice } from "../ui/notice.js";
import { LABELS, type OptionName } from "./fields.js";
import { FieldLink, Message } from "./message.js";
import { faultyCorrection, ReadingForm } from "./reading-form.js";
import type { Working } from "./use-results.js";

export function ReadingCard(props: Working): VNode {
  return (
    <Card title="How it was read" class="later">
      <ul class="notes">
        {props.results.read.shown.output?.notes.map((note) => (
          <li key={note}>
            <Message text={note} {...props} />
          </li>
        ))}
      </ul>
      <details>
        <summary>Correct it</summary>
        <ReadingForm {...props} />
      </details>
    </Card>
  );
}

/** Stands in the forecast's place until the file has been read. */
export function ReadingStatus(props: Working): VNode {
  const { choices, change, results } = props;
  const { failure, progress } = results.read;
  if (!failure) {
    const running = progress ? `Scoring posts: ${progress.done.toLocaleString("en")}…` : "Reading the file…";
    return (
      <Card title="Forecast">
        <JobStatus job={results.read} running={running} progress={progress} />
      </Card>
    );
  }
  const { message, reason = message, choices: readings = [], option } = failure;
  const isBesideField = faultyCorrection(props) !== undefined;
  return (
    <Card title={readings.length > 0 ? "How should it be read?" : "The file could not be read"}>
      {isBesideField ? (
        <p>One of the corrections does not fit the file.</p>
      ) : (
        <Notice kind="error">
          <Message text={reason} beside={option as OptionName} {...props} />
        </Notice>
      )}
      <div class="actions">
        {readings.map(({ description, options }) => (
          <Button onClick={() => change({ corrections: { ...choices.corrections, ...options } })}>{description}</Button>
        ))}
        {option && <FieldLink name={option} text={`${LABELS[option as OptionName]} ›`} />}
      </div>
    </Card>
  );
}
