/** Apart from the exporters, so that the command line can list the formats without loading them. */
export const EXPORT_FORMATS = ['perfetto', 'vcd', 'kanata', 'dramsim3'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
