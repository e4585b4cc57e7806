/**
 * The page's Content-Security-Policy: its own files, and nothing else. It stands in index.html for any host, and
 * `mfgcast web` also sends it as a header, which is how it reaches the workers.
 */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  // Charts are shown as images, in which nothing can run.
  "img-src 'self' data:",
  // The wasm backend fetches its binary.
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");
