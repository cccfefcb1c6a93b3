export { CsvParser } from './sources/csv-parser.js';
