import { forecastReport } from "../../report/forecast/report.js";

export function writeReport(parts: Parameters<typeof forecastReport>): Promise<string> {
  return forecastReport(...parts);
}
