import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import sample from "../../../examples/sample.csv?raw";

interface FilePickerProps {
  /** The files in use, which are read as one table. */
  files?: File[];
  onPick(files: File[]): void;
}

const NAMED_FILES = 3;

/** Takes a file dropped anywhere on the page: a near miss would otherwise make the browser leave it. */
function useDrop(onPick: FilePickerProps["onPick"]): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      const files = event.type === "drop" ? [...event.dataTransfer.files] : [];
      if (files.length === 0) return;
      onPick(files);
      location.hash = "forecast";
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, follow, listening);
    return () => listening.abort();
  }, [onPick]);
  return dragging;
}

export function FilePicker({ files, onPick }: FilePickerProps): VNode {
  const name =
    files && (files.length > NAMED_FILES ? `${files.length} files` : files.map((file) => file.name).join(", "));
  const input = useRef<HTMLInputElement>(null);
  const dragging = useDrop(onPick);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    if (currentTarget.files?.length) onPick([...currentTarget.files]);
    // So that choosing the same file again, once edited, reads it again.
    currentTarget.value = "";
  };
  return (
    <div class={dragging ? "drop active" : "drop"}>
      <strong>{name ?? "Drop a file here"}</strong>
      {!name && <small>CSV, TSV, JSON, Excel, OpenDocument, Parquet, SPSS or Stata; one file or several</small>}
      <div class="actions">
        <button type="button" class={name ? "" : "primary"} onClick={() => input.current?.click()}>
          Choose a file
        </button>
        <button type="button" onClick={() => onPick([new File([sample], "simulated-sample.csv")])}>
          {name ? "Use the sample" : "Use the simulated sample"}
        </button>
      </div>
      <input ref={input} type="file" multiple hidden onChange={take} />
    </div>
  );
}
