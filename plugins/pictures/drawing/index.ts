export { escapeMarkup } from './markup.js';
