/** @internal */

/** @internal */
export { newestFirst } from './building/newest-first.js';
export { withSqlite } from './databases/sqlite-file.js';
/** @internal */
export { isNoDate } from './detection/dates/date-column.js';
/** @internal */
export { TimeReader } from './detection/dates/time-reader.js';
/** @internal */
export { Lookalikes } from './detection/lookalikes.js';
/** @internal */
export { CsvParser } from './sources/csv-parser.js';
/** @internal */
export { parseLeniently } from './sources/lenient-json.js';
/** @internal */
export { csvParams, tableParams } from './table-params.js';
/** @internal */
export { TypedRows } from './typed-rows.js';
