import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^(?!\0).*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** The licence of each package that these bundled modules come from, which copies of their code must carry. */
export function licenseNotices(modulePaths: Iterable<string>): string {
  const folders = new Set([...modulePaths].flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (file: string): string => readFileSync(join(folder, file), "utf8").trim();
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    return [`## ${name} ${version} (${license})`, ...texts.map(read)].join("\n\n");
  });
  return `${["# Packages bundled here", ...notices].join("\n\n")}\n`;
}
