import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = { Chromium: ["chromium", "chromium-browser", "google-chrome"], Firefox: ["firefox-esr", "firefox"] };
/** WebGL and WebGPU in software, so that they work without a GPU. */
const SOFTWARE_GPU = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--enable-unsafe-webgpu"];

/** The browser's path: from $CHROMIUM or $FIREFOX, or else on PATH. */
export function findBrowser(browser: keyof typeof NAMES): string {
  const variable = browser.toUpperCase();
  const { [variable]: given, PATH = "" } = process.env;
  const onPath = NAMES[browser].flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = (given ? [given] : onPath).find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    `${browser} is not ${given ? `at ${given}` : "on PATH"}. Install it, or set ${variable} to its path.`,
  );
}

export function launchChromium(flags: string[] = SOFTWARE_GPU): Promise<Browser> {
  return chromium.launch({ executablePath: findBrowser("Chromium"), args: flags });
}
