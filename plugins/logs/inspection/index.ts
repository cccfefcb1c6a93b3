export { Attributes } from './attributes.js';
export { CaseTable } from './case-table.js';
export { DataQuality } from './data-quality.js';
