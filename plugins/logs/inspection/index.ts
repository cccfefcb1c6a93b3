export { Attributes } from './attributes.js';
export { CaseTable } from './case-table.js';
/** @experimental */
export { checkData, DataQuality, flawText } from './data-quality.js';
export { FeatureTable } from './features.js';
