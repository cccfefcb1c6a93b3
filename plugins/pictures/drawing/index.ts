export { escapeMarkup } from 'sluice-pm/sdk';
/** @internal */
export { quickLayout } from './quick-layout.js';
