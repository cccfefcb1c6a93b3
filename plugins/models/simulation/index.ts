export { fitDelay } from './delays.js';
