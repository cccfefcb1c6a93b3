/** @internal */
export { WatchedZone } from './watched-zone.js';
