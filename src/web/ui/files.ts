import { useEffect, useRef, useState } from "preact/hooks";
import { InputError } from "../../common/errors.js";
import { decodeJson } from "../../common/json.js";

export async function textOf(file: File): Promise<string> {
  return decodeJson(new Uint8Array(await file.arrayBuffer()));
}

/** Opens files one by one, and keeps the message on the first that is refused. */
export function useOpening(): [open: (files: File[], take: (file: File) => unknown) => Promise<void>, fault?: string] {
  const [fault, setFault] = useState<string>();
  const open = async (files: File[], take: (file: File) => unknown): Promise<void> => {
    setFault(undefined);
    for (const file of files) {
      try {
        await take(file);
      } catch (error) {
        const reason = error instanceof InputError ? error.message : "it is a folder, is too large, or has moved.";
        setFault((first) => first ?? `${file.name} cannot be opened: ${reason}`);
      }
    }
  };
  return [open, fault];
}

/** Up to this size a file is copied, so that it can be edited or moved meanwhile. A larger one would fill the memory. */
const MOST_COPIED_BYTES = 100_000_000;

/** One that cannot be read, such as a folder, stays as it is, for the reader to refuse. */
export function copiesOf(files: File[]): Promise<File[]> {
  const copy = async (file: File): Promise<File> => new File([await file.arrayBuffer()], file.name);
  return Promise.all(files.map((file) => (file.size > MOST_COPIED_BYTES ? file : copy(file).catch(() => file))));
}

/** Takes files dropped anywhere on the page: a near miss would otherwise make the browser leave it. */
export function useDrop(onDrop?: (files: File[]) => unknown): void {
  const latest = useRef(onDrop);
  latest.current = onDrop;
  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", event.type === "dragover");
      if (event.type === "drop" && event.dataTransfer.files.length > 0) latest.current?.([...event.dataTransfer.files]);
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, follow, listening);
    return () => listening.abort();
  }, []);
}
