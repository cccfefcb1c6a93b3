export { fitDelay, sampleDelay } from './delays.js';
export { type PlayOutOptions, playOut } from './play-out.js';
