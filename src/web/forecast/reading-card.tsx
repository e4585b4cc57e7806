import type { VNode } from "preact";
import type { ReadOptions } from "../../data/options.js";
import type { Job } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import { JobStatus } from "../ui/job-status.js";
import { Notice } from "../ui/notice.js";
import { OptionText } from "./option-text.js";
import { ReadingForm } from "./reading-form.js";

interface ReadingCardProps {
  job: Job<"read">;
  given: ReadOptions;
  onChange(given: ReadOptions): void;
}

export function ReadingCard({ job, given, onChange }: ReadingCardProps): VNode {
  // A refusal, like a reading, tells what was found in the file.
  const { columns = [], sheets = [], settings = {} } = job.failure ?? job.last?.output ?? {};
  // The notes stay while the same file is read again, so that the form below them keeps its place.
  const notes = job.last?.input.files === job.input?.files ? job.last?.output.notes : undefined;
  return (
    <Card title="How it was read">
      <ul class="notes">
        {notes?.map((note) => (
          <li>
            <OptionText text={note} />
          </li>
        ))}
      </ul>
      <details class="reading-form">
        <summary>Correct it</summary>
        <ReadingForm {...{ columns, sheets, given, onChange }} found={settings} />
      </details>
    </Card>
  );
}

/** Stands in the forecast's place until the file has been read. */
export function ReadingStatus({ job, given, onChange }: ReadingCardProps): VNode {
  if (job.status !== "failed") {
    return (
      <Card title="Forecast">
        <JobStatus job={job} running="Reading the file…" />
      </Card>
    );
  }
  const { message = "", reason = message, choices = [] } = job.failure ?? {};
  return (
    <Card title={choices.length > 0 ? "How should it be read?" : "The file could not be read"}>
      <Notice kind="error">
        <OptionText text={reason} />
      </Notice>
      <div class="actions">
        {choices.map(({ description, options }) => (
          <button type="button" title={options.levels?.join(", ")} onClick={() => onChange({ ...given, ...options })}>
            {description}
          </button>
        ))}
      </div>
    </Card>
  );
}
