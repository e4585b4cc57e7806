import type { Config } from "vega-lite";

export type Theme = "light" | "dark";

/** Okabe and Ito's colour-blind-safe hues, which read on either background. */
export const COLORS = {
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  orange: "#e69f00",
  pink: "#cc79a7",
  sky: "#56b4e9",
  grey: "#8a8f98",
} as const;

const SURFACES = {
  light: { background: "#ffffff", ink: "#1f2328", faintInk: "#59636e", grid: "#e6e8eb", accent: COLORS.blue },
  dark: { background: "#15181d", ink: "#e6edf3", faintInk: "#a3adb8", grid: "#2c323a", accent: COLORS.sky },
} as const;

/**
 * The look of every chart. Specs stay free of it, so one spec serves both themes: marks take the accent colour by
 * default, and `style: "reference"` (a truth, a baseline) or `style: "annotation"` (a marker, its label) takes the ink.
 */
export function chartConfig(theme: Theme = "light"): Config {
  const { background, ink, faintInk, grid, accent } = SURFACES[theme];
  const { blue, sky, vermilion, green, orange, pink, grey } = COLORS;
  const labels = { labelColor: ink, labelFontSize: 11, titleColor: ink, titleFontSize: 12 } as const;
  return {
    background,
    padding: 12,
    font: "Helvetica, Arial, 'Liberation Sans', sans-serif",
    view: { stroke: null, continuousWidth: 360, continuousHeight: 220 },
    title: { anchor: "start", color: ink, fontSize: 14, offset: 10, subtitleColor: faintInk, subtitleFontSize: 11 },
    axis: { ...labels, titleFontWeight: "normal", domainColor: faintInk, tickColor: faintInk, gridColor: grid },
    legend: { ...labels, titleFontWeight: "normal", labelLimit: 260 },
    header: { ...labels, labelFontSize: 12, titleFontWeight: "normal" },
    mark: { color: accent },
    line: { strokeWidth: 1.8 },
    text: { color: ink, fontSize: 11 },
    style: { reference: { color: ink }, annotation: { color: faintInk } },
    range: {
      category: [accent, vermilion, green, orange, pink, accent === blue ? sky : blue, grey, ink],
      heatmap: { scheme: "viridis" },
      ramp: { scheme: "viridis" },
      // Viridis ends in a yellow too pale for lines on white, and starts too dark for lines on black.
      ordinal: { scheme: "viridis", extent: theme === "light" ? [0, 0.88] : [0.3, 1] },
      diverging: { scheme: "blueorange" },
    },
  };
}
