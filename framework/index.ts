export { type ChainOptions, createHost, type Host, type RunOptions } from './host.js';
export type { PluginInfo } from './registry/describe.js';
export type { HostOptions } from './runtime/engine.js';
export type { BranchResult } from './runtime/sweep-table.js';
