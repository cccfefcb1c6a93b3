/** @internal */
export { isLargeTangle, requireFewActivities } from './activity-limit.js';
/** @internal */
export { cutLog } from './cut-log.js';
/** @internal */
export { type Sublog, SublogBuilder, sublogOf } from './sublog.js';
