export const T = (name: string, value: number): number =>
  (globalThis as unknown as { P?: Record<string, number> }).P?.[name] ?? value;
