export const NODE_BACKENDS = ["float64", "cpu", "wasm", "tensorflow"] as const;
export const BROWSER_BACKENDS = ["float64", "cpu", "wasm", "webgl", "webgpu"] as const;
export const BACKENDS = [...NODE_BACKENDS, "webgl", "webgpu"] as const;
export type BackendName = (typeof BACKENDS)[number];
