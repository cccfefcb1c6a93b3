export {
  type ChainOptions,
  createHost,
  type Host,
  type RunOptions,
  rerun,
  startWorker,
  type WorkflowOptions,
} from './host.js';
export type { PluginInfo } from './registry/describe.js';
export type { HostOptions } from './runtime/engine.js';
export type { ObjectOrigin } from './runtime/origins.js';
export type { Comparison } from './runtime/provenance/compare-runs.js';
export type { QueueWorker, WorkerOptions } from './runtime/queue/queue-worker.js';
export type { BranchResult } from './runtime/sweep-table.js';
export type { FoundChain } from './workflow/find-chains.js';
