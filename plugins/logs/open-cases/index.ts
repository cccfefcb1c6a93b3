export { Ageing } from './ageing.js';
