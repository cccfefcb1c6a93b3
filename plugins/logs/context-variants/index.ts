export { type Aggregation, ContextAggregation } from './aggregations.js';
export { ContextVariants, Instances, OneHot } from './context-variants.js';
