export { timeWindow } from 'sluice-pm/sdk';
/** @experimental */
export { conditionParams, type Test, type ValueCondition, valueTest, type Warn } from './conditions.js';
