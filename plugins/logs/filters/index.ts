export { timeWindow } from 'sluice-pm/sdk';
/** @internal */
export { conditionParams, type ValueCondition, valueTest } from './conditions.js';
