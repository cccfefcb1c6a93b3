/** @experimental */
export { isLargeTangle, requireFewActivities } from './activity-limit.js';
/** @experimental */
export { cutLog } from './cut-log.js';
/** @experimental */
export { type Sublog, SublogBuilder, sublogOf } from './sublog.js';
