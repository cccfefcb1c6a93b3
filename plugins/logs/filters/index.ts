export { timeWindow } from 'sluice-pm/sdk';
/** @internal */
export { conditionParams, type Test, type ValueCondition, valueTest, type Warn } from './conditions.js';
