export { isLargeTangle, requireFewActivities } from './activity-limit.js';
export { cutLog } from './cut-log.js';
export { type Sublog, SublogBuilder, sublogOf } from './sublog.js';
