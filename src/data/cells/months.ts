const LANGUAGES = ["de", "fr", "es", "it", "pt", "nl"];

let monthNames: string[][] | undefined;

function namesIn(language: string): string[] {
  const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
  return Array.from({ length: 12 }, (_, month) => format.format(Date.UTC(2000, month)).toLowerCase());
}

/** The English name for a month that is named or abbreviated in English or a western European language; else the word. */
export function englishMonth(word: string): string {
  monthNames ??= ["en", ...LANGUAGES].map(namesIn);
  for (const names of monthNames) {
    const matches = names.filter((name) => name.startsWith(word));
    if (matches.length === 1) return monthNames[0][names.indexOf(matches[0])];
  }
  return word;
}
