export type { Aggregate } from './aggregate.js';
export { measurePerformance, PerformanceMap, type Usage, usageRange } from './performance-map.js';
export { type Observer, replayTimes, type SilentTiming } from './timed-replay.js';
export { estimateStochasticMap, slowCases } from './uses.js';
