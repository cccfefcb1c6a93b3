export { escapeMarkup } from 'sluice-pm/sdk';
/** @experimental */
export { quickLayout } from './quick-layout.js';
