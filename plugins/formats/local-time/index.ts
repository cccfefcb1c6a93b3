/** @internal */
export { ianaName, isKnownZone, type OffsetAt, offsetsIn, zoneAttributes, zoneOfLog } from './named-zone.js';
/** @internal */
export { WatchedZone } from './watched-zone.js';
