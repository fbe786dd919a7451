// Apart from the main entry point, because its plotting library and DOM are slow to import.
export { type ReportOptions, report } from './tools/report/report.ts';
