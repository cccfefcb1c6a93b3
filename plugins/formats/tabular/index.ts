/** @experimental */
export { newestFirst } from './building/newest-first.js';
export type { TableOptions } from './building/sheet-log.js';
/** @experimental */
export { withSqlite } from './databases/sqlite-file.js';
/** @experimental */
export { isNoDate } from './detection/dates/date-column.js';
/** @experimental */
export { TimeReader } from './detection/dates/time-reader.js';
export { logFromRows } from './log-from-rows.js';
/** @experimental */
export { CsvParser } from './sources/csv-parser.js';
/** @experimental */
export { parseLeniently } from './sources/lenient-json.js';
/** @experimental */
export { csvParams, tableParams } from './table-params.js';
/** @experimental */
export { TypedRows } from './typed-rows.js';
