import type { ComponentChildren, VNode } from "preact";
import { Card } from "../ui/card.js";
import { Button, Select, TextField } from "../ui/controls.js";
import { download } from "../ui/download.js";
import type { SettingsProps } from "./settings.js";

const FILES = import.meta.glob<string>("../../../examples/**/*.json", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The example files that are problems: only those have a grid. */
export const EXAMPLES = Object.entries(FILES)
  .filter(([, text]) => "grid" in JSON.parse(text))
  .map(([path, value]) => ({ value, text: path.replace(/^.*\/|\.json$/g, "") }));

/** A text box grows slow beyond this many characters. */
const LONGEST_EDITED = 200_000;

interface FileFormProps extends SettingsProps {
  file: string;
  /** What is wrong with the file. */
  fault?: string;
  /** The button that opens another. */
  children: ComponentChildren;
  onUndo?(): void;
}

export function FileForm({ file, fault, change, onUndo, children }: FileFormProps): VNode {
  const isOwn = !EXAMPLES.some(({ value }) => value === file);
  return (
    <Card title="Problem">
      <Select
        label="Example"
        choices={isOwn ? [...EXAMPLES, { value: file, text: "your own" }] : EXAMPLES}
        value={file}
        onChange={(file) => change({ file })}
      />
      {file.length <= LONGEST_EDITED ? (
        <TextField
          label="Problem file"
          name="problem-file"
          rows={16}
          fault={fault}
          value={file}
          onChange={(file) => change({ file })}
        />
      ) : (
        <small>This file is too long to edit here. {fault}</small>
      )}
      <div class="actions">
        {children}
        <Button onClick={() => download("problem", "json", file)}>Save the problem</Button>
        {onUndo && <Button onClick={onUndo}>Back to the last file</Button>}
        <Button onClick={() => change({ file: undefined })}>The paper's tests</Button>
      </div>
    </Card>
  );
}
