/** @experimental */
export { ianaName, isKnownZone, type OffsetAt, offsetsIn, withZone, zoneAttributes, zoneOfLog } from './named-zone.js';
/** @experimental */
export { WatchedZone } from './watched-zone.js';
