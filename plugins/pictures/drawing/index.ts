export { escapeMarkup } from './markup.js';
export { quickLayout } from './quick-layout.js';
