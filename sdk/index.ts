export * from './deprecated.js';
export * from './log/index.js';
export * from './petri/index.js';
export * from './plugin/index.js';
export * from './replay/index.js';
export * from './statistics/index.js';
export * from './tree/index.js';
export * from './view/index.js';
