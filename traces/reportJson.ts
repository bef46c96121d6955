import type { Report } from '../pipeline/report.js';

/** A report as `--json` prints it and as report.json holds it. */
export function reportJson(report: Report): string {
  return `${JSON.stringify(report, null, 2)}\n`;
}
