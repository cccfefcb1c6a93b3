export { Compliance, type RuleDiagnosis } from './checking/compliance.js';
export { type Rule, Rules, type TimeCondition } from './rules/rules.js';
export type { Template } from './rules/templates.js';
