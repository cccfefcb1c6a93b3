/** @internal */
export { withSqlite } from './databases/sqlite-file.js';
/** @internal */
export { CsvParser } from './sources/csv-parser.js';
/** @internal */
export { parseLeniently } from './sources/lenient-json.js';
