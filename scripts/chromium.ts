import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
/** WebGL and WebGPU in software, so that they work without a GPU. */
const SOFTWARE_GPU = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--enable-unsafe-webgpu"];

function findChromium(): string {
  const { CHROMIUM, PATH = "" } = process.env;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = (CHROMIUM ? [CHROMIUM] : onPath).find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    `Chromium is not ${CHROMIUM ? `at ${CHROMIUM}` : "on PATH"}. Install it, or set CHROMIUM to its path.`,
  );
}

export function launchChromium(flags: string[] = SOFTWARE_GPU): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: flags });
}
