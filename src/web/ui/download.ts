const TYPES = { csv: "text/csv", html: "text/html", json: "application/json" };
/** Browsers give no sign that a download has read its content. */
const KEEP_MILLISECONDS = 60_000;

export function download(stem: string, extension: keyof typeof TYPES, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type: `${TYPES[extension]};charset=utf-8` }));
  Object.assign(document.createElement("a"), { href, download: `${stem}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

export function downloadJson(stem: string, value: unknown): void {
  download(stem, "json", `${JSON.stringify(value, null, 2)}\n`);
}
