export type { Aggregate } from './aggregate.js';
export { measurePerformance, PerformanceMap, type Usage } from './performance-map.js';
export { estimateStochasticMap, slowCases } from './uses.js';
