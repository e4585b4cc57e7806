import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Analysis, analysisStem, dataName, type Editing } from "../analysis/analysis.js";
import { ANALYSIS_SUFFIX, analysisToJson } from "../analysis/file.js";
import type { Shelf } from "../analysis/shelf.js";
import { Button, TextField } from "../ui/controls.js";
import { downloadJson } from "../ui/download.js";
import { Notice } from "../ui/notice.js";

/** The analysis's title, whether it is kept, and what can be done with it as a whole. */
export function Toolbar({
  shelf,
  analysis,
  change,
}: Pick<Editing, "change"> & { shelf: Shelf; analysis: Analysis }): VNode {
  const [isUnsavable, setUnsavable] = useState(false);
  const save = async (): Promise<void> => {
    try {
      downloadJson(`${analysisStem(analysis)}${ANALYSIS_SUFFIX}`, await analysisToJson(analysis));
      setUnsavable(false);
    } catch {
      setUnsavable(true);
    }
  };
  const refusal = shelf.refusalOf(analysis);
  return (
    <>
      <div class="toolbar">
        <TextField
          label="Title"
          live
          placeholder={dataName(analysis.files)}
          value={analysis.choices.title}
          onChange={(title) => change({ title })}
        />
        <small class="kept">
          {refusal ? "Not kept" : shelf.isStored(analysis) ? "Kept in this browser" : "Keeping…"}
        </small>
        <div class="actions">
          <Button disabled={!shelf.canUndo} onClick={() => shelf.undo()}>
            Undo
          </Button>
          <Button onClick={save}>Save the analysis</Button>
          <Button onClick={() => shelf.open()}>All analyses</Button>
        </div>
      </div>
      {refusal && (
        <Notice kind="warning">
          {refusal}. Your work is safe until this tab is closed or reloaded.{" "}
          <Button class="small" onClick={save}>
            Save it as a file
          </Button>
        </Notice>
      )}
      {isUnsavable && (
        <Notice kind="error">The data are too large to save in one file, or have moved since they were read.</Notice>
      )}
    </>
  );
}
