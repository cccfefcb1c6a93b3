export { escapeMarkup } from 'sluice-pm/sdk';
export { quickLayout } from './quick-layout.js';
